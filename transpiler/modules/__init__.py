"""Named modules. libclang cannot read the compiler's module files, so each import gets a shadow.

The launcher loads `module_map` and `records` for many commands, so those keep their imports light.
"""
