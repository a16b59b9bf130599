// Paints the layers of backdrop.py behind each drawing, and keeps its zoom when it is built anew.
if (!window.paintsBackdrops) {
  window.paintsBackdrops = true;
  // More lines are drawn one device pixel wide, since wider ones take ten times as long.
  const MOST_WIDE_LINES = 2000;
  // The corners of Plotly's symbols, for a marker of radius 1.
  const CORNERS = {
    square: [[-1, -1], [1, -1], [1, 1], [-1, 1]],
    diamond: [[0, -1.3], [1.3, 0], [0, 1.3], [-1.3, 0]],
    "triangle-up": [[-1.15, 0.5], [1.15, 0.5], [0, -1]],
    "triangle-down": [[-1.15, -0.5], [1.15, -0.5], [0, 1]],
    cross: [[-1, -3], [1, -3], [1, -1], [3, -1], [3, 1], [1, 1], [1, 3], [-1, 3], [-1, 1], [-3, 1],
      [-3, -1], [-1, -1]].map(([x, y]) => [0.4 * x, 0.4 * y]),
  };
  const zooms = new Map(), watched = new WeakSet();
  // The last edges that were painted. They stay the same from one redraw to the next.
  let edges = {};

  const unpacked = (text) => {
    const letters = atob(text), bytes = new Uint8Array(letters.length);
    for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at);
    return new Float32Array(bytes.buffer);
  };

  const paintLines = (pen, layer, x, y, density) => {
    const ends = unpacked(layer.lines), wide = layer.width * density;
    pen.lineWidth = ends.length > 4 * MOST_WIDE_LINES ? 1 : wide;
    pen.globalAlpha = Math.min(1, (layer.opacity * wide) / pen.lineWidth);
    pen.strokeStyle = layer.color;
    pen.beginPath();
    for (let at = 0; at < ends.length; at += 4) {
      pen.moveTo(x(ends[at]), y(ends[at + 1]));
      pen.lineTo(x(ends[at + 2]), y(ends[at + 3]));
    }
    pen.stroke();
  };

  const paintDots = (pen, layer, x, y, density) => {
    const rows = unpacked(layer.dots), corners = CORNERS[layer.symbol];
    pen.fillStyle = layer.color;
    for (let at = 0; at < rows.length; at += 4) {
      const left = x(rows[at]), top = y(rows[at + 1]), radius = (density * rows[at + 2]) / 2;
      pen.globalAlpha = rows[at + 3];
      pen.beginPath();
      if (corners) corners.forEach(([u, v]) => pen.lineTo(left + radius * u, top + radius * v));
      else pen.arc(left, top, radius, 0, 2 * Math.PI);
      pen.fill();
    }
  };

  const paintAreas = (pen, layer, x, y) => {
    const [areas, rings, corners] = [layer.areas, layer.rings, layer.corners].map(unpacked);
    pen.fillStyle = layer.color;
    for (let area = 0, ring = 0, at = 0; area < areas.length; area += 2) {
      pen.globalAlpha = areas[area + 1];
      pen.beginPath();
      for (const last = ring + areas[area]; ring < last; ring++) {
        pen.moveTo(x(corners[at]), y(corners[at + 1]));
        for (const end = at + 2 * rings[ring]; at < end; at += 2)
          pen.lineTo(x(corners[at]), y(corners[at + 1]));
      }
      pen.fill("evenodd");
    }
  };

  const paint = (plot, canvas) => {
    const { xaxis, yaxis } = plot._fullLayout;
    const density = Number(document.body.dataset.density ?? devicePixelRatio);
    const [width, height] = [xaxis, yaxis].map((axis) => Math.ceil(density * axis._length));
    const [[west, east], [south, north]] = [xaxis.range, yaxis.range];
    const frame = String([width, height, west, east, south, north]);
    const state = frame + plot.data.map((trace) => trace.visible);
    if (state === canvas.state || !(width > 0 && height > 0)) return;
    Object.assign(canvas, { width, height, state });
    canvas.style.cssText = `position: absolute; left: ${xaxis._offset}px; top: ${yaxis._offset}px;
      width: ${xaxis._length}px; height: ${yaxis._length}px; pointer-events: none`;
    const x = (value) => (width * (value - west)) / (east - west);
    const y = (value) => (height * (north - value)) / (north - south);
    const pen = canvas.getContext("2d");
    const layers = plot.data.filter((each) => each.meta && each.visible !== "legendonly");
    layers.forEach(({ meta: layer }, place) => {
      if (layer.dots) paintDots(pen, layer, x, y, density);
      else if (layer.areas) paintAreas(pen, layer, x, y);
      else if (place > 0) paintLines(pen, layer, x, y, density);
      else {
        const look = [frame, layer.color, layer.opacity].join();
        if (edges.lines !== layer.lines || edges.look !== look) {
          edges = { lines: layer.lines, look, image: new OffscreenCanvas(width, height) };
          paintLines(edges.image.getContext("2d"), layer, x, y, density);
        }
        pen.drawImage(edges.image, 0, 0);
      }
    });
  };

  // Plotly's own download copies the figure, so the canvas is an image in it for that moment.
  const addToDownload = (plot, canvas) => {
    const box = { xref: "paper", yref: "paper", x: 0, y: 1, sizex: 1, sizey: 1, sizing: "stretch" };
    plot.layout.images = [{ ...box, source: canvas.toDataURL(), layer: "below" }];
    setTimeout(() => delete plot.layout.images);
  };

  const watch = (plot) => {
    const canvas = document.createElement("canvas"), view = location.pathname + plot.layout.meta.view;
    const repaint = () => paint(plot, canvas);
    plot.querySelector(".svg-container").prepend(canvas);
    plot.on("plotly_afterplot", repaint);
    plot.on("plotly_relayouting", repaint);
    plot.on("plotly_relayout", (change) => {
      const { xaxis, yaxis } = plot._fullLayout;
      if (Object.keys(change).some((name) => name.includes("axis.")))
        zooms.set(view, { "xaxis.range": [...xaxis.range], "yaxis.range": [...yaxis.range] });
      repaint();
    });
    const download = ({ target }) => target.closest("[data-title^=Download]");
    plot.addEventListener("click", (event) => download(event) && addToDownload(plot, canvas), true);
    if (zooms.has(view)) window.Plotly.relayout(plot, structuredClone(zooms.get(view)));
    else repaint();
  };

  const findDrawings = () => {
    for (const plot of document.getElementsByClassName("js-plotly-plot"))
      if (plot.layout?.meta?.view && plot._fullLayout?.xaxis?._length && !watched.has(plot)) {
        watched.add(plot);
        watch(plot);
      }
  };
  new MutationObserver(findDrawings).observe(document, { childList: true, subtree: true });
  findDrawings();
}
