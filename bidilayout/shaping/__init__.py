"""From a paragraph's levels to runs of glyphs: itemising, HarfBuzz and mirroring."""
