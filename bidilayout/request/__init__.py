"""Check what the caller asks for (options, styles, colours, spans and markup), and bring it into one fixed form.

1. `keywords.py` shows the options, with their defaults, in the signatures of the public functions.
2. `options.py` checks the options of a whole layout, and `style.py` those that can differ from span to span. They use
   `colors.py` and `regions.py`.
3. `markup.py` parses tags into spans. `content.py` flattens spans to one string, with ranges of styles beside it.

A *span* is a part of the text with its own options. A style has two parts: the *shaping style* decides the glyphs and
their positions, and the *paint* only colours and decorates them.
"""
