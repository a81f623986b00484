"""The check by which the user's compiler confirms a site: see `runtime_headers/contest.hpp`."""
