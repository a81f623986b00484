// libclang never resolves an operand in the trailing return type of a generic lambda.
int kind(int);

int main() {
    auto get = [](auto v) -> decltype(declcall(kind(v))) { return nullptr; };  // error: deduce its result
    return get(1) != nullptr;
}
