- id: bidilayout-lint
  name: check right-to-left strings
  description: Finds backwards brackets and scrambled strings in translation files. With args [--fix], mends them.
  entry: bidilayout lint --quiet
  language: python
  # Extensions that other files have too count only under a folder of translations, or with a language in the name.
  files: |
    (?x) \.(po|arb|xlf|xliff|strings|stringsdict|xcstrings|resx|resw|ftl|srt|vtt|ass|ssa)$
    | (^|/)values[^/]*/[^/]+\.xml$
    | (^|/)_?(locales?|i18n|l10n|langs?|languages|messages|translations)/.*\.(json|ya?ml|properties|ts)$
    | (^|[/._-])(ar|ckb|dv|fa|he|iw|ps|sd|ug|ur|yi)([_-][A-Za-z]{2,4})?(\.json|\.ya?ml|\.properties|\.ts)$
- id: bidilayout-fonts
  name: check the mirroring of fonts
  description: Finds brackets and signs that a font draws the wrong way in right-to-left text.
  entry: bidilayout mirrors
  language: python
  files: '\.(ttf|otf|woff2?)$'
