"use strict";
const scene = JSON.parse(document.getElementById("scene").textContent);
const canvas = document.querySelector("canvas"), nav = document.querySelector("nav");
const gl = canvas.getContext("webgl2", { alpha: false, preserveDrawingBuffer: true });
const KEYS = { area: "■", line: "━", ball: "●", diamond: "◇" };
const FIRST = [Math.atan2(scene.eye[1], scene.eye[0]), Math.asin(scene.eye[2])];
const VIEWS = { quarter: FIRST, starboard: [-Math.PI / 2, 0], port: [Math.PI / 2, 0], astern: [Math.PI, 0], above: [-Math.PI / 2, Math.PI / 2] };
const view = { bearing: 0, rise: 0, zoom: 1, pan: [0, 0] };

const decoded = (text, Kind) => new Kind(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const added = (parent, tag, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));

function compile() {
  const program = gl.createProgram();
  const sources = {
    [gl.VERTEX_SHADER]: `in vec3 point; uniform mat3 turn; uniform vec2 scale, pan; out vec3 seen;
      void main() { seen = point * turn; gl_Position = vec4((seen.xy + pan) * scale, -seen.z / 4.0, 1.0); }`,
    [gl.FRAGMENT_SHADER]: `precision highp float; in vec3 seen; uniform vec4 colour; uniform bool lit; out vec4 pixel;
      void main() {
        vec3 normal = normalize(cross(normalize(dFdx(seen)), normalize(dFdy(seen))));
        pixel = vec4(colour.rgb * (lit ? 0.6 + 0.45 * abs(dot(normal, vec3(0.2, 0.55, 0.81))) : 1.0), colour.a);
      }`,
  };
  for (const [kind, source] of Object.entries(sources)) {
    const shader = gl.createShader(Number(kind));
    gl.shaderSource(shader, "#version 300 es\n" + source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.bindAttribLocation(program, 0, "point");
  gl.linkProgram(program);
  gl.useProgram(program);
  return (name) => gl.getUniformLocation(program, name);
}

function load(layer) {
  layer.points = decoded(layer.points, Float32Array);
  layer.cells = decoded(layer.cells, Uint32Array);
  layer.arrays = gl.createVertexArray();
  gl.bindVertexArray(layer.arrays);
  for (const [target, array] of [[gl.ARRAY_BUFFER, layer.points], [gl.ELEMENT_ARRAY_BUFFER, layer.cells]]) {
    gl.bindBuffer(target, gl.createBuffer());
    gl.bufferData(target, array, gl.STATIC_DRAW);
  }
  gl.enableVertexAttribArray(0);
  gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
  if (layer.centre) {
    layer.mark = added(canvas.parentNode, "div", { className: "centre", id: layer.name });
    layer.mark.style.color = layer.colour;
    added(layer.mark, "b", { textContent: layer.name });
  }
  if (layer.key) {
    const label = added(document.getElementById("legend"), "label", {});
    layer.box = added(label, "input", { type: "checkbox", checked: true, onchange: draw });
    added(label, "span", { textContent: KEYS[layer.key] }).style.color = layer.colour;
    label.append(layer.label);
  }
}

// Right, up and towards the eye. The sea stays level however the view is turned.
function axes() {
  const c = Math.cos(view.bearing), s = Math.sin(view.bearing), level = Math.cos(view.rise), up = Math.sin(view.rise);
  return [[-s, c, 0], [-up * c, -up * s, level], [level * c, level * s, up]];
}

function look([bearing, rise]) {
  Object.assign(view, { bearing, rise });
  const spans = axes().slice(0, 2).map((axis) => {
    let low = Infinity, high = -Infinity;
    for (const { points } of scene.layers) {
      for (let n = 0; n < points.length; n += 3) {
        const at = points[n] * axis[0] + points[n + 1] * axis[1] + points[n + 2] * axis[2];
        low = Math.min(low, at);
        high = Math.max(high, at);
      }
    }
    return [low, high];
  });
  view.pan = spans.map(([low, high]) => -(low + high) / 2);
  view.zoom = 1.8 * Math.min(canvas.clientWidth / canvas.clientHeight / (spans[0][1] - spans[0][0]), 1 / (spans[1][1] - spans[1][0]));
  draw();
}

function draw() {
  const width = canvas.clientWidth, height = canvas.clientHeight, turn = axes();
  const scale = [view.zoom * height / width, view.zoom];
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  gl.viewport(0, 0, canvas.width, canvas.height);
  gl.depthMask(true);
  gl.clearColor(1, 1, 1, 1);
  gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  gl.uniformMatrix3fv(uniform("turn"), false, turn.flat());
  gl.uniform2fv(uniform("scale"), scale);
  gl.uniform2fv(uniform("pan"), view.pan);
  // What is solid first; the rest is faint enough for its order not to show.
  for (const layer of [...scene.layers].sort((a, b) => b.opacity - a.opacity)) {
    const owner = layer.name === "breach_edges" ? scene.layers.find((other) => other.name === "breach") : layer;
    const shown = !owner.box || owner.box.checked;
    if (layer.mark) {
      const [x, y] = [0, 1].map((n) => (dot(layer.centre, turn[n]) + view.pan[n]) * scale[n]);
      Object.assign(layer.mark.style, { left: `${50 + 50 * x}%`, top: `${50 - 50 * y}%`, display: shown ? "" : "none" });
    } else if (shown) {
      const colour = [1, 3, 5].map((n) => parseInt(layer.colour.slice(n, n + 2), 16) / 255);
      gl.uniform4fv(uniform("colour"), [...colour, layer.opacity]);
      gl.uniform1i(uniform("lit"), layer.corners === 3 && layer.name !== "sea");
      gl.depthMask(layer.opacity === 1);
      gl.depthFunc(layer.name === "immersed" ? gl.ALWAYS : gl.LESS);
      // Liquids lie in the skin and the breach: each is set back, so that they do not flicker.
      gl.polygonOffset(...(layer.opacity === 1 ? [2, 4] : [1, 1]));
      gl.bindVertexArray(layer.arrays);
      gl.drawElements(layer.corners === 3 ? gl.TRIANGLES : gl.LINES, layer.cells.length, gl.UNSIGNED_INT, 0);
    }
  }
}

function listen() {
  let last = null;
  canvas.onpointerdown = (event) => { last = event; canvas.setPointerCapture(event.pointerId); };
  canvas.onpointerup = canvas.onpointercancel = () => { last = null; };
  canvas.onpointermove = (event) => {
    if (!last || event.pointerId !== last.pointerId) return;
    const x = (event.clientX - last.clientX) / canvas.clientHeight, y = (event.clientY - last.clientY) / canvas.clientHeight;
    last = event;
    if (event.shiftKey) view.pan = [view.pan[0] + 2 * x / view.zoom, view.pan[1] - 2 * y / view.zoom];
    else Object.assign(view, { bearing: view.bearing - 3 * x, rise: Math.max(-Math.PI / 2, Math.min(Math.PI / 2, view.rise + 3 * y)) });
    draw();
  };
  canvas.addEventListener("wheel", (event) => { event.preventDefault(); view.zoom *= 1.15 ** -Math.sign(event.deltaY); draw(); }, { passive: false });
  window.onresize = () => look([view.bearing, view.rise]);
  for (const [name, angles] of Object.entries(VIEWS)) nav.append(added(nav, "button", { textContent: scene.words[name], onclick: () => look(angles) }), " ");
  nav.append(scene.words.help);
}

const uniform = gl && compile();
if (gl) {
  for (const mode of [gl.DEPTH_TEST, gl.BLEND, gl.POLYGON_OFFSET_FILL]) gl.enable(mode);
  gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
  scene.layers.forEach(load);
  listen();
  look(FIRST);
} else {
  nav.textContent = scene.words.failure;
}
