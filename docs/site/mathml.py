"""Typesets formulas as MathML when the site is built, so that reading it needs no network."""

import re

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator


def typeset(node: nodes.Element, display: str) -> str:
    # The converter leaves no room around a function's name, and too much around a slash.
    markup = convert(node.astext(), display=display)
    markup = re.sub(r"<mi>(cos|sin|ln)</mi>", r'<mo lspace=".17em" rspace=".17em">\1</mo>', markup)
    return markup.replace("<mo>&#x0002F;</mo>", "<mi>/</mi>")


def inline(writer: HTML5Translator, node: nodes.math) -> None:
    writer.body.append(typeset(node, "inline"))
    raise nodes.SkipNode


def block(writer: HTML5Translator, node: nodes.math_block) -> None:
    writer.body.append(f'<div class="math">{typeset(node, "block")}</div>')
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (inline, None), (block, None))
