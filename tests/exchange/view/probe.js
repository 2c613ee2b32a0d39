// Appended to a page by test_browser.c. It works the page as a user would, and leaves what it saw as text.
"use strict";

/**
 * How many pixels are opaque, and how many have the colour of a transversal curve.
 * @returns {{covered: number, red: number}}
 */
function countPixels() {
    theStage.draw(1);
    const { width, height } = theStage.canvas;
    const bytes = theStage.canvas.getContext("2d")?.getImageData(0, 0, width, height).data ?? [];
    const counts = { covered: 0, red: 0 };
    for (let i = 0; i < bytes.length; i += 4) {
        if (bytes[i + 3] < 255) continue;
        ++counts.covered;
        if (bytes[i] > 190 && bytes[i + 1] < 70) ++counts.red;
    }
    return counts;
}

/** @param {number} x  @param {number} y  @param {number} dx  @param {number} dy */
function dragCanvas(x, y, dx, dy) {
    const { left, top } = theStage.canvas.getBoundingClientRect();
    ["pointerdown", "pointermove", "pointerup"].forEach((type, step) => theStage.canvas.dispatchEvent(
        new PointerEvent(type, { clientX: left + x + Math.sign(step) * dx, clientY: top + y + Math.sign(step) * dy })));
}

/** @returns {string[]} */
function plotHeadings() {
    return [...document.querySelectorAll("#plots .heading")].map((heading) => heading.textContent ?? "");
}

/** @returns {Record<string, unknown>} */
function probe() {
    const first = countPixels(), headings = plotHeadings(), { width, height } = theStage.camera;
    const mark = theStage.marks.find((candidate) => candidate.item === 1);
    if (mark) dragCanvas(mark.x, mark.y, 0, 0);
    const clicked = plotHeadings();
    dragCanvas(width / 2, height / 2, 0, -1000);
    const fromBelow = countPixels();
    theStage.canvas.dispatchEvent(new WheelEvent("wheel", { deltaY: 500, clientX: width / 2, clientY: height / 2 }));
    const zoomedOut = countPixels();
    document.querySelectorAll("#bodies input").forEach((box) => box instanceof HTMLElement && box.click());
    const bare = countPixels();
    const key = [...document.querySelectorAll("#key li:not([hidden])")].map((entry) => entry.textContent).join();
    return { first, fromBelow, zoomedOut, bare, headings, clicked, key, images: document.images.length };
}

/**
 * Clicks the middle of each edge of a model.
 * @returns {Record<string, unknown>}
 */
function probeModel() {
    const { points, edges } = theStage.bodies[0], projected = theStage.camera.project(points);
    const picked = edges.filter((edge) => {
        const [from, to] = [0, 1].map((end) => vectorAt(projected, edge.vertices[end]));
        dragCanvas((from[0] + to[0]) / 2, (from[1] + to[1]) / 2, 0, 0);
        return document.querySelector("#edge:not([hidden])")?.textContent === `${edge.title}--edge ${edge.point}`;
    });
    const key = [...document.querySelectorAll("#key li:not([hidden])")].map((entry) => entry.textContent).join();
    return { picked: picked.length, edges: edges.length, key, colours: new Set(theStage.bodies[0].colours).size };
}

const seen = theStage.bodies[0].edges.length > 0 ? probeModel() : probe();
document.body.textContent = `PROBE${encodeURIComponent(JSON.stringify(seen))};`;
