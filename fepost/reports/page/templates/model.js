// The 3D view: a trace for each band of HCLPF, so that the legend can hide a band.
"use strict";

(function drawModel() {
  const [view, legend, details] = ["view", "legend", "details"].map((id) => document.getElementById(id));
  if (!document.createElement("canvas").getContext("webgl")) {
    view.textContent = view.dataset.failure;
    return;
  }
  const points = unpack(data.mesh.points), bandOf = unpack(data.band);
  const cells = data.mesh.blocks.flatMap(({ corners, nodes, rows }) => {
    const all = unpack(nodes);
    return Array.from(unpack(rows), (row, i) => ({ row, nodes: all.subarray(i * corners, (i + 1) * corners) }));
  });
  const crowded = cells.length > 20000;
  const bandOfCell = (cell) => (cell.row < 0 ? data.bands.length - 1 : bandOf[cell.row]);
  const coordinates = (items, at) => Object.fromEntries(["x", "y", "z"].map((name, axis) => [name, items.map((item) => at(item, axis))]));
  const atNode = (node, axis) => (node === null ? null : points[3 * node + axis]);
  const atMiddle = ({ nodes }, axis) => nodes.reduce((sum, node) => sum + atNode(node, axis), 0) / nodes.length;

  function outlines(chosen, color, width) {
    const path = chosen.flatMap(({ nodes }) => (nodes.length > 2 ? [...nodes, nodes[0], null] : [...nodes, null]));
    return { type: "scatter3d", mode: "lines", hoverinfo: "skip", line: { color, width }, ...coordinates(path, atNode) };
  }

  // A line answers the pointer only at its ends, which bars share, so each bar has an unseen marker at its middle.
  function barTraces(bars, colour) {
    const marker = { size: crowded ? 0.5 : 1.5, symbol: "square", color: colour };
    const middles = { type: "scatter3d", mode: "markers", hoverinfo: "none", marker, ...coordinates(bars, atMiddle) };
    return [outlines(bars, colour, crowded ? 2 : 7), { ...middles, rows: bars.map((bar) => bar.row) }];
  }

  function shellTraces(shells, colour) {
    const corners = [], rows = [];
    for (const { nodes, row } of shells) {
      for (let last = 2; last < nodes.length; last++) {
        corners.push(nodes[0], nodes[last - 1], nodes[last]);
        rows.push(row);
      }
    }
    const [i, j, k] = [0, 1, 2].map((corner) => rows.map((_, face) => 3 * face + corner));
    const surface = {
      type: "mesh3d", i, j, k, rows, ...coordinates(corners, atNode), hoverinfo: "none", flatshading: true,
      intensitymode: "cell", intensity: rows.map(() => 0), cmin: 0, cmax: 1, showscale: false,
      colorscale: [[0, colour], [1, colour]], lighting: { ambient: 0.85, diffuse: 0.25, specular: 0, fresnel: 0 },
    };
    return crowded ? [surface] : [surface, outlines(shells, "#ffffff", 1)];
  }

  const traces = [], switches = new Map();
  function addSwitch(key, label, colour) {
    const line = append(legend, "label", { className: colour ? "" : "kind" });
    switches.set(key, append(line, "input", { type: "checkbox", checked: true, onchange: showChecked }));
    if (colour) append(line, "i", {}).style.background = colour;
    line.append(label);
  }
  function showChecked() {
    const visible = traces.map(({ keys }) => keys.every((key) => switches.get(key)?.checked ?? true));
    Plotly.restyle(view, { visible }, Array.from(traces.keys()));
  }
  data.bands.forEach(({ label, colour }, band) => {
    const chosen = cells.filter((cell) => bandOfCell(cell) === band);
    const bars = chosen.filter((cell) => cell.nodes.length === 2), shells = chosen.filter((cell) => cell.nodes.length > 2);
    if (bars.length) traces.push(...barTraces(bars, colour).map((trace) => ({ ...trace, keys: [band] })));
    if (shells.length) traces.push(...shellTraces(shells, colour).map((trace) => ({ ...trace, keys: [band, "shells"] })));
    if (chosen.length) addSwitch(band, label, colour);
  });
  if (new Set(traces.map(({ keys }) => keys.length)).size > 1) addSwitch("shells", data.shells);

  function describe(row) {
    details.replaceChildren();
    details.hidden = !(row >= 0);
    for (const name of details.hidden ? [] : ["element", "kind", "group", "section", "check", "station", "fs", "hclpf", "status", "note"]) {
      if (!cellText(name, row)) continue;
      append(details, "dt", { textContent: data.columns[name].heading });
      append(details, "dd", { textContent: cellText(name, row), className: name === "status" ? cellClass(name, row) : "" });
    }
  }

  // A flag on the chosen element, which at first is the weakest.
  let chosenRow = 0;
  const flagAt = (row) => cells.filter((cell) => cell.row === row).map((cell) => ({
    ...Object.fromEntries(["x", "y", "z"].map((name, axis) => [name, atMiddle(cell, axis)])),
    text: "HCLPF " + cellText("hclpf", row), ax: 40, ay: -50, arrowhead: 6, arrowwidth: 1.5, bgcolor: "white", borderpad: 3,
    arrowcolor: "{{ palette.INK }}", bordercolor: "{{ palette.INK }}",
  })).slice(0, 1);
  document.addEventListener("choose", ({ detail: row }) => {
    describe(chosenRow = row);
    Plotly.relayout(view, { "scene.annotations": flagAt(row) });
  });

  // Equal ranges keep the proportions, and keep the model still when a band is hidden.
  const halfSizes = [1e-9, 1e-9, 1e-9];
  points.forEach((value, index) => { halfSizes[index % 3] = Math.max(halfSizes[index % 3], value); });
  const reach = 1.02 * Math.max(...halfSizes);
  const axis = () => ({ visible: false, showspikes: false, range: [-reach, reach] });
  const distance = 1.24 * Math.hypot(...halfSizes) / reach;
  const camera = { eye: { x: -0.56 * distance, y: -0.76 * distance, z: 0.33 * distance }, center: { x: 0, y: 0, z: -0.08 } };
  const scene = { xaxis: axis(), yaxis: axis(), zaxis: axis(), aspectmode: "cube", dragmode: "turntable", camera, annotations: flagAt(0) };
  const layout = { scene, showlegend: false, margin: { l: 0, r: 0, t: 0, b: 0 }, uirevision: "kept" };
  const modeBarButtons = [["zoom3d", "pan3d", "tableRotation", "resetCameraLastSave3d", "toImage"]];
  Plotly.newPlot(view, traces, layout, { responsive: true, displaylogo: false, scrollZoom: false, modeBarButtons }).then(() => {
    view.on("plotly_hover", ({ points: [point] }) => describe(traces[point.curveNumber]?.rows?.[point.pointNumber]));
    view.on("plotly_unhover", () => describe(chosenRow));
    view.dataset.drawn = "yes";
  });
  describe(chosenRow);

  // Paper gets a copy, because the view is redrawn too late for the printer.
  addEventListener("beforeprint", () => {
    const drawn = view.querySelector("#scene canvas"), still = document.getElementById("still");
    view._fullLayout.scene._scene.glplot.redraw(); // WebGL keeps no picture between frames, and Plotly.toImage is not immediate
    Object.assign(still, { width: drawn.width, height: drawn.height }).getContext("2d").drawImage(drawn, 0, 0);
  });
})();
