// A name that is also a word of Clang's messages changes nothing: each of these is still private.
// enable: replacement-functions
class Vault {
    int target(long n) { return n > 0; }
    auto constructor(int) = &Vault::target;
    auto call_deleted_constructor(int) = &Vault::target;
    auto ambiguous(int) = &Vault::target;
    auto overloaded_abstract(int) = &Vault::target;
    auto declcall_helper(int) = &Vault::target;
};

int main() {
    Vault vault;
    vault.constructor(1);               // error: private
    vault.call_deleted_constructor(1);  // error: private
    vault.ambiguous(1);                 // error: private
    vault.overloaded_abstract(1);       // error: private
    vault.declcall_helper(1);           // error: private
}
