// Draws each .book-chart box from the Vega-Lite specification inside it, at the box's width.
(() => {
  const NARROW = 520; // Below this many pixels, panels stack and legends become lists.
  const LETTER = 6.8; // About the width of a letter in a title, in pixels.

  function unpack(text) {
    const spec = JSON.parse(text);
    for (const [name, columns] of Object.entries(spec.datasets ?? {})) {
      const fields = Object.keys(columns);
      spec.datasets[name] = (columns[fields[0]] ?? []).map((_, row) =>
        Object.fromEntries(fields.map((field) => [field, columns[field][row]])),
      );
    }
    return spec;
  }

  function wrap(text, pixels) {
    if (typeof text !== "string" || text.length * LETTER <= pixels) return text;
    const lines = [];
    for (const word of text.split(" ")) {
      const longer = `${lines.at(-1)} ${word}`;
      if (lines.length && longer.length * LETTER <= pixels) lines[lines.length - 1] = longer;
      else lines.push(word);
    }
    return lines;
  }

  // Stacks side-by-side panels where there is no room. Returns how many stand in a row.
  function arrange(view, narrow) {
    if (view.hconcat) {
      Object.assign(view, { concat: view.hconcat, columns: view.hconcat.length });
      delete view.hconcat;
    }
    if (view.vconcat) return Math.max(...view.vconcat.map((part) => arrange(part, narrow)));
    if (view.facet?.column && !view.facet.row) view.facet = view.facet.column;
    if (!view.concat && !view.facet?.field) return 1;
    return (view.columns = narrow ? 1 : (view.columns ?? 2));
  }

  function size(view, width, across) {
    if (view.title?.text) view.title.text = wrap(view.title.text, width + 30);
    else if (view.title) view.title = wrap(view.title, width + 30);
    const parts = view.concat ?? view.vconcat ?? (view.spec && [view.spec]);
    if (!parts) return setWidth(view, width, view.height);
    for (const part of parts) {
      const alone = view.vconcat && !part.concat && !part.facet;
      size(part, alone ? (width + 60) * across - 60 : width, across);
    }
  }

  function setWidth(view, width, height) {
    view.width = width;
    height = view.height ?? height;
    for (const [axis, room] of [["x", width + 40], ["y", Number(height ?? 260) + 20]]) {
      const channel = view.encoding?.[axis];
      if (channel?.title && room) channel.title = wrap(channel.title, room);
    }
    view.layer?.forEach((layer) => setWidth(layer, width, height));
  }

  async function draw(box) {
    const available = box.clientWidth;
    if (!available || Math.abs(available - (box.drawnWidth ?? 0)) < 8) return;
    box.drawnWidth = available;
    const text = box.querySelector("script").textContent;
    const target = box.querySelector(".drawing") ?? box.appendChild(document.createElement("div"));
    target.className = "drawing";
    const settings = box.controls?.map((name) => [name, box.view.signal(name)]) ?? [];
    let width;
    let narrow = available < NARROW;
    let legendColumns = narrow ? 2 : 4;
    // Axes and legends take a width that is known only once drawn, so draw, measure and redraw.
    for (let attempt = 0; attempt < 4; attempt++) {
      const spec = unpack(text);
      const across = arrange(spec, narrow);
      width ??= available / across - 70;
      size(spec, Math.round(width), across);
      spec.config = { ...spec.config, aria: false };
      spec.config.axisXQuantitative = { tickCount: Math.ceil(width / 80) };
      spec.config.legend = { ...spec.config.legend, columns: legendColumns };
      if (narrow) spec.config.axisY = { ...spec.config.axisY, labelLimit: 130 };
      spec.config.legend.layout = { top: { direction: "vertical", margin: 4, anchor: "start" } };
      box.view?.finalize();
      box.view = (await vegaEmbed(target, spec, { renderer: "svg", actions: false })).view;
      box.controls = (spec.params ?? []).filter((p) => p.bind && !p.select).map((p) => p.name);
      const picture = target.querySelector("svg");
      picture.setAttribute("role", "img");
      picture.setAttribute("aria-label", spec.description ?? "Chart");
      const excess = Number(picture.getAttribute("width")) - available;
      if (excess <= 8 && excess > -40) break;
      const legends = [...picture.querySelectorAll(".role-legend")];
      const crowded = legends.some((legend) => legend.getBBox().width > width * across + 8);
      if (excess > 0 && crowded && legendColumns > 1) legendColumns /= 2;
      else width = Math.max(width - excess / across, 110);
    }
    for (const [name, value] of settings) box.view.signal(name, value);
    await box.view.runAsync();
    box.dataset.drawn = "true";
  }

  let queue = Promise.resolve();
  const observer = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      queue = queue
        // A pause lets the screen show each chart. On paper nobody is watching.
        .then(() => matchMedia("print").matches || new Promise((next) => setTimeout(next)))
        .then(() => draw(target))
        .catch((error) => {
          target.append(`This chart could not be drawn: ${error.message}`);
          target.dataset.drawn = "failed";
          console.error(error);
        });
    }
  });

  function start() {
    for (const box of document.querySelectorAll(".book-chart")) observer.observe(box);
    // Charts push the text down as they appear, so go back to the place that a link named.
    let moved = false;
    for (const event of ["wheel", "keydown", "pointerdown"]) addEventListener(event, () => (moved = true));
    const place = document.getElementById(decodeURIComponent(location.hash.slice(1)));
    setTimeout(() => queue.then(() => moved || place?.scrollIntoView({ behavior: "instant" })), 300);
  }

  if (document.readyState === "loading") addEventListener("DOMContentLoaded", start);
  else start();
})();
