// A refusal says what to write instead.
auto sum = declcall(1 + 2);
auto made = declcall(new int);
