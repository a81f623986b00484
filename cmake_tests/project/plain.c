int declcall(int class) { return class; }
