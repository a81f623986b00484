// A type with no name at namespace scope becomes a wildcard.
template <class T> auto runner(T task) { return declcall(task.run()); }
void start() {
    struct Task { void run() {} };
    runner(Task{});
}
