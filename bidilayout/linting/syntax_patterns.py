"""The regular expression that recognises placeholders and markup in the strings of a program.

Lint does not know which library will format a string, so it recognises the syntax of all the common ones at once.
Each kind of syntax has a pattern here, written for re.VERBOSE. Limits such as {0,300} keep the search fast in long
strings. To support a new placeholder, add an alternative to _VALUE, or to _NUMBER if it takes only numbers.
"""

import re

# A directive of printf or strftime up to its conversion, in the dialects of C, glibc, Python, Java, Ruby and Apple.
# Gettext writes the C macro PRIu64 as "%<PRIu64>". That is a conversion, and must not be taken for Ruby's "%<name>".
# Matches "%1$-5l" and "%(name)", but not "%s".
_DIRECTIVE_START = r"""%
    (?: \([\w.-]+\)  # the name of the argument in Python
      | <\w+>(?<!PRI...>)  # its name in Ruby
      | \d+\$ | \[\d+\]  # its number
    )?
    [-+\#0',I_^]*  # flags
    (?: \d+ | \*(?:\d+\$)? )?  # width
    (?: \. (?: \d+ | \*(?:\d+\$)? )? )?  # precision
    (?: hh? | ll? | [qzjtL] | [EO] )?  # length, or a modifier of strftime
"""
# A placeholder of Symfony. The sign that ends it must not start a directive of printf.
# Matches "%name%", but not "%ldx%ld" or "%lld%%".
_SYMFONY_NAME = r"""% (?! (?:hh?|ll?|[zjt])? [diufs] %% )  # not a directive before a percent sign
    [A-Za-z_] [A-Za-z0-9_.-]* [A-Za-z0-9_]  # the name
    % (?! [A-Za-z0-9] | [-.]\d | \(\w+\) )  # the closing sign
"""

# In ICU's message format, a "choice" picks one of several texts: {n, plural, one {a file} other {# files}}.
# This is its head, up to the first of those texts.
# Matches "{n, plural, offset:1", but not "{n, number}".
_CHOICE = r"\{ \s* [\w.]+ \s*,\s* (?P<choice_type>plural|selectordinal|select) \s*, (?:\s*offset:\s*\d+)?"

# A placeholder that takes only numbers, to judge by its format or its name.
# Matches "%d" and "{count}" and "{size:.1f}", but not "%s" or "{name}".
_NUMBER = (
    f"(?!{_SYMFONY_NAME}) {_DIRECTIVE_START}"
    + r"""(?: [diufegn] | <PRI[diu]\w+> )
    | %(?:count|num|number)% | %\((?:count|num|number)\)s | %?\{(?:count|num|number)\} | \{\{[ ]?count[ ]?\}\}
    | \{ \s* [\w.]+ \s*,\s* number \s* (?:,[^{}]{0,80})? \}  # ICU
    | \{ [\w.]* : [^{}\s]{0,12} [dfn%] \}  # Python's format
    """
)

# Syntax that displays nothing.
# Matches "<!-- note -->" and "{% if a %}", but not "{name}".
_HIDDEN = r"""<!-- [^<>]{0,500} -->  # a comment of HTML
    | \{% [^{}]{0,500} %\}  # a tag of Django, Jinja or Liquid
    | \{\\ [^{}]{0,200} \}  # a tag of SubStation subtitles
    | < [\d:.]{9,12} >  # a timestamp of WebVTT
"""

# Matches ":smile:" and ":+1:", but not "hh:mm:ss".
_EMOJI = r"(?<![A-Za-z0-9]) : (?: [-+]1 | 100 | [a-z][a-z0-9_+-]{1,40} ) : (?![A-Za-z0-9])"

_OPTIONAL_LINK_TITLE = r"""(?: \ + (?: "[^"\n]{0,300}" | '[^'\n]{0,300}' ) )?"""
# The end of a Markdown link, whose target may hold placeholders and pairs of brackets.
# Matches "](https://example.org/a_(b))", but not "](two words)".
_LINK_END = (
    r"""\]\(
    (?: <[^<>\n]{1,500}>  # a target in angle brackets, or a target that is made of:
      | (?: \{\{?[^{}\n]{1,80}\}  # placeholders,
          | [^()\s]  # ordinary characters,
          | \([^()\s]{0,200}\)  # and pairs of brackets
        ){1,500}+
    )
    """
    + _OPTIONAL_LINK_TITLE
    + r"\)"
)
# The bracket that starts a Markdown link. The text of the link is displayed, so it is not part of the match.
# Matches "[text](target)", but not "[text] (remark)".
_LINK_START = r"\[ (?= [^\[\]]{0,300}" + _LINK_END + ")"
# A line that defines a Markdown reference.
# Matches "[page]: https://example.org/", but not "[error]: file".
_LINK_DEFINITION = (
    r"""(?m: ^ \ {0,3} \[ [^\[\]\n]{1,300} \]: \ *
    <? (?: [a-z]+: | www\. | \.{0,2}/ | \# | [\w/-]+\.[a-z]{2} ) \S*  # an address, a path or an anchor
    """
    + _OPTIONAL_LINK_TITLE
    + r"\ * $ )"
)
# A tag of BBCode. It is "[/url]", or a closing tag follows it on its line.
# Matches "[url=a]text[/url]", but not "[size] in bytes".
_BBCODE_TAG = r"""\[ /? (?:url|img|email|color|size|quote|code) (?:=[^\[\]]{1,500})? \]
    (?: (?<=/url\]) | (?=[^\n]{0,500}\[/) )
"""

# A link or a template of MediaWiki.
# Matches "[[Page|text]]" and "{{PLURAL:$1|a|b}}", but not "{{name}}".
_WIKI = r"""\[\[ [^\[\]]{1,300} \]\]  # an internal link
    | \[ (?:https?:|ftp:|mailto:|//|\$\d|\{\{) [^\[\]\ ]{0,500} [ ] [^\[\]]{1,300} \]  # an external link with a text
    # A template that has arguments, or that holds other templates, up to three levels deep:
    | \{\{ (?=[^{}]{0,300}[|{]) (?!\{)
      (?: [^{}]  # a character of the outer template
        | \{\{ (?: [^{}] | \{\{[^{}]{0,200}\}\} ){0,300} \}\}  # an inner template, which may hold a third
      ){1,600}
      \}\}
"""

# A placeholder that takes any value.
# Matches "%s" and "%1" and "{name}" and "{{name}}" and "$name", but not "$5" or "{two words}".
_VALUE = (
    r"""%(?:\d+\$)? \#@\w+@  # a variable of Apple's .stringsdict
    """
    + f"| {_SYMFONY_NAME} | {_DIRECTIVE_START}"
    + r"""(?: [A-Za-z@] | <PRI\w+> )
    | %L?\d\d?  # Qt
    | \$t\( [^()]{1,200} \)  # i18next's reference to another string
    | \{\{\{? [^{}]{1,200} \}\}\}?  # Mustache and similar templates
    | [$%]? \{ \s* \$? [\w.\[\]-]* \s*  # a name in braces: {a} in Python and ICU, ${a}, %{a}, and Fluent's { $a }
      (?:[!:,][^{}]{0,80})? \}  # its format, if it has one
    | \$ [A-Za-z_][A-Za-z0-9_]* \$?  # shells, PHP and browser extensions
    """
)

# A tag of HTML or XML, or a numbered tag of react-i18next.
# Matches "<a href='x'>" and "</0>", but not "a < b > c".
_TAG = r"""< (?P<closing_slash>/)? (?P<tag_name>[A-Za-z][A-Za-z0-9:_-]*|\d+)
    (?P<attributes> [\s.] (?: "[^"<]*" | '[^'<]*' | [^<>"'] ){0,1000} )? /?>
"""

# Matches "&amp;" and "&#x200E;", but not "&File".
_ENTITY = r"& (?: [A-Za-z][A-Za-z0-9]{1,30} | \#[0-9]{1,7} | \#[xX][0-9A-Fa-f]{1,6} ) ;"

# Where two patterns match at the same place, the earlier one wins.
_PATTERN_BY_KIND = {
    "choice": _CHOICE,
    "percent": "%%",
    "number": _NUMBER,
    "hidden": _HIDDEN,
    "emoji": _EMOJI,
    "link": f"{_LINK_DEFINITION} | {_LINK_START} | {_LINK_END} | {_BBCODE_TAG}",
    "wiki": _WIKI,
    "value": _VALUE,
    "tag": _TAG,
    "entity": _ENTITY,
    "sign": r"[{}\#]",  # these have a meaning only within a choice
}
# The `lastgroup` of a match is its kind.
SYNTAX = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _PATTERN_BY_KIND.items()), re.VERBOSE)
# A quick test: a string that does not match this has no syntax, and needs no parsing.
# Matches "Hello, {name}", but not "Hello: world".
MAY_HAVE_SYNTAX = re.compile(r"[%{<&$\]]|:\S+:")
