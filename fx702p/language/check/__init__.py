"""What is wrong with a program, found without running it."""
