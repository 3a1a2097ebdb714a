"""Shows an image that is an MP4 file as a movie."""

from html import escape

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator


def visit(writer: HTML5Translator, node: nodes.image) -> None:
    if not (node["uri"].endswith(".mp4") and node["uri"] in writer.builder.images):
        return HTML5Translator.visit_image(writer, node)
    source = f"{writer.builder.imgpath}/{writer.builder.images[node['uri']]}"
    writer.body.append(
        f'<video src="{escape(source)}" aria-label="{escape(node["alt"])}" '
        "controls autoplay loop muted playsinline></video>"
    )
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_node(nodes.image, html=(visit, HTML5Translator.depart_image), override=True)
