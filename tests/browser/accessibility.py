"""The serious faults that axe finds in a page.

Measuring the contrast of every word is most of axe's work. But text of one look (the same kind of
element, colour, size and weight, on the same backgrounds) has one contrast. So axe is given a few
elements of each look, until it has passed one.
"""

from axe_playwright_python.base import AXE_SCRIPT

_TRIES = 4  # Axe never judges some looks, such as the MathML that only screen readers meet.
_RUN = """async ([settled, recoloured]) => {
  // A chart is one labelled image, whose insides axe would only wade through.
  for (const picture of document.querySelectorAll(".book-chart svg")) picture.replaceChildren();

  const behind = new Map([[null, ""]]), looks = new Map(), known = new Set(settled);
  for (const element of document.querySelectorAll("html, body, body *")) {
    const style = getComputedStyle(element);
    const layer = [style.backgroundColor, style.backgroundImage, style.opacity].join();
    const clear = layer === "rgba(0, 0, 0, 0),none,1";
    behind.set(element, behind.get(element.parentElement) + (clear ? "" : layer));
    const words = [...element.childNodes].some((node) => node.nodeType === 3 && node.data.trim());
    if (!words || !element.checkVisibility({ visibilityProperty: true })) continue;
    const look = [
      element.tagName, element.className, style.color, style.fontSize, style.fontWeight,
      style.textShadow, style.textDecorationLine, behind.get(element),
    ].join();
    if (!known.has(look)) (looks.get(look) ?? looks.set(look, []).get(look)).push(element);
  }
  if (recoloured && !looks.size) return [[], [], []];
  const sampled = new Map();
  for (const [look, alike] of looks)
    for (const place of [0, alike.length >> 1, -1]) sampled.set(alike.at(place), look);
  const contrast = "color-contrast";
  for (const element of sampled.keys()) element.dataset.sampled = "";
  axe.configure({ rules: [{ id: contrast, selector: "[data-sampled]" }] });

  const slight = axe._audit.rules.filter((rule) => ["minor", "moderate"].includes(rule.impact));
  const found = await axe.run({
    rules: Object.fromEntries(slight.map((rule) => [rule.id, { enabled: false }])),
    ...(recoloured && { runOnly: [contrast, "link-in-text-block"] }),
    selectors: false,
    elementRef: true,
    resultTypes: ["violations", "passes"],
    // Preloading makes axe itself ask for the theme's style sheets at a wrong address.
    preload: { assets: ["media"] },
  });
  for (const element of sampled.keys()) delete element.dataset.sampled;
  const fine = found.passes.find((rule) => rule.id === contrast)?.nodes ?? [];
  return [
    found.violations.map(({ id, nodes }) => [id, nodes.slice(0, 3).map((n) => n.html)]),
    [...looks.keys()],
    fine.map((node) => sampled.get(node.element)),
  ];
}"""


class Audit:
    def __init__(self):
        self.tries_left = {}

    def faults(self, page, recoloured=False):
        """It empties the charts. A page that was only ``recoloured`` needs no other rules again."""
        if not page.evaluate("'axe' in window"):
            page.evaluate(AXE_SCRIPT)
        settled = [look for look, left in self.tries_left.items() if not left]
        faults, tried, passed = page.evaluate(_RUN, [settled, recoloured])
        for look in [] if faults else tried:
            self.tries_left[look] = 0 if look in passed else self.tries_left.get(look, _TRIES) - 1
        return faults
