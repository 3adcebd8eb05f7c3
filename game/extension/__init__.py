"""How names find their code: registries, a user's plugins, and late imports."""
