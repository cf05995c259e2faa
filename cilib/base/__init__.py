"""What every stage shares: checks of input, and the paths that modules had in earlier releases."""
