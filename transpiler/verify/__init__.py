"""`declcall-verify`: lowers, compiles and runs programs with several compilers."""
