"""Whether this process is one of our commands, or a program that calls the API."""

is_command = False
