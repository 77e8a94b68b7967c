"""What each statement does, one file for each family."""
