add_library(ledger ledger.cpp)
target_include_directories(ledger PUBLIC include)
