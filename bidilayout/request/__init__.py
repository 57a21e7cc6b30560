"""Check what the caller asks for (options, styles, colours, spans and markup), and bring it into one fixed form."""
