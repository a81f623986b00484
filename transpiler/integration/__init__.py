"""Joins builds: the compiler launcher, the CMake package and the compilation database."""
