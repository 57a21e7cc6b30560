"""From shaped paragraphs to placed lines: breaking, fitting, justifying and ordering."""
