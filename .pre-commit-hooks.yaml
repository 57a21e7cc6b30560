- id: bidilayout-lint
  name: check right-to-left strings
  description: Finds backwards brackets and scrambled strings in translation files. With args [--fix], mends them.
  entry: bidilayout lint --quiet
  language: python
  files: '\.(po|arb|xlf|xliff|strings|xcstrings|srt|vtt)$|(^|/)values[^/]*/(strings|plurals|arrays)\.xml$|(^|/)(locales?|i18n|l10n|lang|messages|translations)/.*\.json$'
- id: bidilayout-fonts
  name: check the mirroring of fonts
  description: Finds brackets and signs that a font draws the wrong way in right-to-left text.
  entry: bidilayout mirrors
  language: python
  files: '\.(ttf|otf|woff2?)$'
