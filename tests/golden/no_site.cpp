// A file with no site gains only the feature-test macro.
int answer = 42;
