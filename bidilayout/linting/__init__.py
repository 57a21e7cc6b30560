"""Find and fix the strings of a program that will be displayed wrongly. This is `lint()` and the command `lint`.

The work goes through these steps:

1. formats/ reads a file of translations (a catalogue) or of subtitles, and gives its strings. In a folder,
   screening.py first rules out the files that have no right-to-left text.
2. string_syntax.py parses the placeholders and markup of a string, and gives its passages: the paragraphs that a user
   of the program will see.
3. problems.py finds what is wrong with each passage. A problem is a "fault" if there is evidence of a mistake, and
   only "advice" if the translator may have meant it.
4. fixing.py tries the edits that candidate_fixes.py proposes, and keeps one that is safe and helps.
5. findings.py joins each problem with its fix. catalogues.py does that for a file, and lint_run.py for many files.
"""

from .findings import Finding, lint

__all__ = ["Finding", "lint"]
