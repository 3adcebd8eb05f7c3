# Runs the tools of the virtual environment that is active, so that their versions are those of CI.
repos:
  - repo: local
    hooks:
      - id: ruff
        name: lint
        entry: ruff check --fix
        language: system
        types: [python]
      - id: ruff-format
        name: format
        entry: ruff format
        language: system
        types: [python]
      - id: mypy
        name: types
        entry: mypy
        language: system
        files: ^(game|solvers|experiments)/
        pass_filenames: false
      - id: import-linter
        name: layers and cycles
        entry: lint-imports
        language: system
        files: ^(game/|solvers/|experiments/|pyproject.toml)
        pass_filenames: false
