"""What the caller asks for: options, styles, colours, spans and markup."""
