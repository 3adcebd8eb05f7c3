"""What hot loops are written with. `jit` has the rules for writing one."""
