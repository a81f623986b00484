// A note shows the macro.
#define PICKER declcall(missing(1))
auto chosen = PICKER;
