// Passes an argument that can be neither copied nor moved, which no wrapper lambda can forward.
#include <cassert>
#include <cstdio>

class Transaction {
public:
    explicit Transaction(int id) : id_(id) { std::printf("begin %d\n", id_); }
    Transaction(Transaction&&) = delete;
    ~Transaction() { std::printf("end %d\n", id_); }

    int id() const { return id_; }

private:
    int id_;
};

int commit(Transaction transaction) {
    std::printf("commit %d\n", transaction.id());
    return transaction.id();
}

int commit(const char* savepoint) { return std::printf("commit up to %s\n", savepoint); }

int main() {
    // The usual way to pick an overload is [](auto&& t) { return commit(std::move(t)); }, and that
    // needs the move constructor. This is the function's own address, so there is nothing between
    // the caller and the parameter. Being unevaluated, the operand begins no transaction 0.
    constexpr auto finish = declcall(commit(Transaction{0}));

    const int committed = finish(Transaction{7});
    assert(committed == 7);
}
