"""A lesson's Markdown as HTML, with its formulas set."""

import re
from html import escape
from typing import Any

from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

from dosinglab.app.pages.maths import mathml


class _Renderer(IPythonRenderer):
    """Jupyter's Markdown. `unset` collects what is wrong with formulas that stay TeX."""

    unset: list[str]

    def inline_math(self, body: str) -> str:
        return self._formula(body, displayed=False)

    def block_math(self, body: str) -> str:
        return self._formula(body, displayed=True)

    def latex_environment(self, name: str, body: str) -> str:
        return self._formula(f"\\begin{{{name}}}{body}\\end{{{name}}}", displayed=True)

    def _formula(self, tex: str, displayed: bool) -> str:
        try:
            return mathml(tex.strip(), displayed)
        except ValueError as error:
            self.unset.append(str(error))
            sign = "$$" if displayed else "$"
            return f'<span class="unset">{sign}{escape(tex)}{sign}</span>'

    def heading(self, text: str, level: int, **attributes: Any) -> str:
        # Jupyter's own would parse the MathML, and name the heading after its letters.
        html = super().heading(re.sub(r"<math.*?</math>", "", text), level, **attributes)
        return f"{html[: html.index('>') + 1]}{text}</h{level}>"


def to_html(source: str, attachments: dict[str, Any]) -> tuple[str, list[str]]:
    """Return the HTML, and a message for each formula that could not be set."""
    renderer = _Renderer(escape=False, attachments=attachments)
    renderer.unset = []
    html = MarkdownWithMath(renderer=renderer).render(source)
    # A word in a curve's colour is written as a link, and is none.
    html = html.replace('<a href="#:', '<a data-role="')
    # A stop or a comma stays on the line of the formula before it.
    html = re.sub(
        r'(<span class="formula" (?:(?!</span>).)*</span>[.,;:?)]+)',
        r'<span class="whole">\1</span>',
        html,
    )
    return html, renderer.unset
