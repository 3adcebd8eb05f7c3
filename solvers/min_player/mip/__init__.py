"""The dead-set model as an integer program, for outside solvers and for cuts."""
