"""The mirroring checks, the lint of translations, and explanations of an ordering."""
