// Joins the page's controls to the scene. Text from files is only ever set as text.
"use strict";

/**
 * @template {Element} T
 * @param {string} selector  @param {new () => T} type  @returns {T}
 */
function element(selector, type) {
    const found = document.querySelector(selector);
    if (!(found instanceof type)) throw new Error(`The page lacks ${selector}`);
    return found;
}

/** @param {WheelEvent} event  @returns {number} */
function zoomFactor(event) {
    const pixelsPerLine = 32;
    return Math.exp(-0.0015 * event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : pixelsPerLine));
}

/**
 * Reports each movement of a pressed pointer, and a press that ends where it began.
 * @param {HTMLElement | SVGElement} target
 * @param {(dx: number, dy: number, event: PointerEvent) => void} drag
 * @param {(event: PointerEvent) => void} click
 */
function followPointer(target, drag, click = () => {}) {
    /** @type {GlobalEventHandlers} */
    const handlers = target;
    /** @type {PointerEvent | null} */
    let latest = null;
    let travelled = 0;
    handlers.onpointerdown = (event) => {
        [latest, travelled] = [event, 0];
        if (event.isTrusted) target.setPointerCapture(event.pointerId);
    };
    handlers.onpointermove = (event) => {
        if (!latest || latest.pointerId !== event.pointerId) return;
        const dx = event.clientX - latest.clientX, dy = event.clientY - latest.clientY;
        [latest, travelled] = [event, travelled + Math.hypot(dx, dy)];
        drag(dx, dy, event);
    };
    handlers.onpointerup = (event) => {
        if (latest && travelled < REACH / 2) click(event);
        latest = null;
    };
    handlers.onpointercancel = () => { latest = null; };
}

/**
 * Lets the wheel magnify a plot, a drag move it and a double click restore it.
 * @param {SVGSVGElement} plot
 */
function makeZoomable(plot) {
    const box = plot.viewBox.baseVal, whole = plot.getAttribute("viewBox") ?? "";
    plot.onwheel = (event) => {
        event.preventDefault();
        const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(plot.getScreenCTM()?.inverse());
        const factor = zoomFactor(event);
        [box.x, box.y] = [at.x + (box.x - at.x) / factor, at.y + (box.y - at.y) / factor];
        [box.width, box.height] = [box.width / factor, box.height / factor];
    };
    followPointer(plot, (dx, dy) => {
        const scale = plot.getScreenCTM()?.a ?? 1;
        [box.x, box.y] = [box.x - dx / scale, box.y - dy / scale];
    });
    plot.ondblclick = () => plot.setAttribute("viewBox", whole);
}

/**
 * Shows an item's note and domains, with the curves of other items faint.
 * @param {Stage} stage
 */
function showSelected(stage) {
    const item = stage.items[stage.selected], plots = element("#plots", HTMLElement);
    element("#items", HTMLSelectElement).selectedIndex = stage.selected;
    element("#item-note", HTMLElement).textContent = item.note;
    plots.replaceChildren(...[...new Set(item.faces.map(([body, face]) => `#plot-${body}-${face}`))].map(
        (selector) => element(selector, HTMLTemplateElement).content.cloneNode(true)));
    plots.querySelectorAll("svg").forEach(makeZoomable);
    plots.querySelectorAll("[data-pair]").forEach((group) =>
        group.classList.toggle("other", group.getAttribute("data-pair") !== String(stage.selected)));
}

/** @param {Stage} stage  @param {number} index */
function select(stage, index) {
    if (index < 0) return;
    const faces = stage.items[index].faces;
    stage.selected = index;
    stage.marked = faces.length === 1 ? faces[0][1] : -1;
    showSelected(stage);
}

/**
 * Names an edge, with the option that picks it on the command line.
 * @param {Stage} stage  @param {Edge | null} edge
 */
function selectEdge(stage, edge) {
    stage.edge = edge;
    element("#edge", HTMLElement).hidden = !edge;
    element("#edge span", HTMLElement).textContent = edge?.title ?? "";
    element("#edge code", HTMLElement).textContent = edge ? `--edge ${edge.point}` : "";
}

/** @param {Stage} stage  @param {number} x  @param {number} y */
function selectAt(stage, x, y) {
    stage.marked = -1;
    selectEdge(stage, stage.edgeAt(x, y));
    if (!stage.edge) select(stage, stage.itemAt(x, y));
    stage.redraw();
}

/** @param {Stage} stage */
function connectCanvas(stage) {
    const canvas = stage.canvas;
    followPointer(canvas, (dx, dy, event) => {
        if (event.shiftKey || event.buttons > 1) stage.camera.pan(dx, dy);
        else stage.camera.orbit(dx, dy);
        stage.redraw();
    }, (event) => selectAt(stage, event.offsetX, event.offsetY));
    canvas.onwheel = (event) => {
        event.preventDefault();
        stage.camera.zoom(zoomFactor(event), event.offsetX, event.offsetY);
        stage.redraw();
    };
    canvas.onmousemove = (event) => { canvas.title = stage.labelAt(event.offsetX, event.offsetY); };
    canvas.oncontextmenu = (event) => event.preventDefault();
    window.onresize = () => stage.draw(FINE);
    element("#reset", HTMLElement).onclick = () => stage.reset();
    element("#approach", HTMLElement).onclick = () => stage.approach();
}

/** @param {Stage} stage */
function listBodies(stage) {
    for (const [index, body] of stage.bodies.entries()) {
        const label = document.createElement("label"), box = document.createElement("input");
        box.type = "checkbox";
        box.checked = true;
        box.style.accentColor = `rgb(${body.colours[0].join()})`;
        box.onchange = () => {
            body.shown = box.checked;
            stage.redraw();
        };
        label.append(box, stage.bodies.length > 1 ? `${"AB"[index]}: ${body.name}` : body.name);
        element("#bodies", HTMLElement).append(label);
    }
}

/** @param {Stage} stage */
function listItems(stage) {
    const list = element("#items", HTMLSelectElement);
    for (const item of stage.items) list.add(new Option(item.title));
    list.onchange = () => {
        select(stage, list.selectedIndex);
        stage.redraw();
    };
    element("aside", HTMLElement).hidden = stage.items.length === 0;
    element("#approach", HTMLElement).hidden = stage.items.every((item) => item.curves.length === 0);
    if (stage.items.length > 0) showSelected(stage);
}

/**
 * Leaves in the key only what occurs, and returns the colours that the style sheet gives.
 * @param {Item[]} items  @returns {Map<string, string>}
 */
function readKey(items) {
    const used = new Set(items.flatMap((item) =>
        [...item.curves.map((curve) => curve.contact), ...item.vertices.map((vertex) => vertex.kind)]));
    /** @type {Map<string, string>} */
    const colours = new Map();
    for (const entry of element("#key", HTMLElement).querySelectorAll("li")) {
        const word = entry.textContent ?? "";
        entry.classList.add(word);
        colours.set(word, getComputedStyle(entry).color);
        entry.hidden = !used.has(word);
    }
    return colours;
}

/** @param {Item[]} items */
function listOrigins(items) {
    for (const origin of originsOf(items)) {
        const entry = document.createElement("li");
        entry.textContent = origin;
        entry.className = "origin";
        entry.style.setProperty("--colour", `rgb(${ORIGIN_COLOURS[origin].join()})`);
        element("#key", HTMLElement).append(entry);
    }
}

/** @returns {Stage} */
function start() {
    /** @type {PackedScene} */
    const scene = JSON.parse(element("#scene", HTMLScriptElement).text);
    document.title = element("h1", HTMLElement).textContent = scene.title;
    element("#note", HTMLElement).textContent = scene.note;
    const bodies = scene.bodies.map((_, index) => prepareBody(scene, index));
    const stage = new Stage(element("canvas", HTMLCanvasElement), bodies, scene.items, readKey(scene.items));
    if (bodies[0]?.edges.length) element("#targets", HTMLElement).textContent = " a face or an edge";
    listOrigins(scene.items);
    listBodies(stage);
    listItems(stage);
    connectCanvas(stage);
    stage.reset();
    return stage;
}

const theStage = start();
