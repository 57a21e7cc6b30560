"""The mirroring checks, and explanations of an ordering."""
