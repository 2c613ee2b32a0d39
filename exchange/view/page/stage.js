// The 3D view: surfaces, curves and vertices on a canvas, under the pointer's control.
"use strict";

/** How far behind the triangles a curve may lie and still show, as they only approximate the surfaces. */
const CHORD_ALLOWANCE = 0.001;

/** How far behind the pixels round it a concave edge lies, in pixels. */
const VALLEY_DEPTH = 1.5;

/** How near a click must be to a curve, edge or vertex, in pixels. */
const REACH = 8;

/** Pixels of the canvas to one of the page, while the view moves and once it rests. */
const COARSE = 1, FINE = 2;

const EDGE_COLOUR = "#d62839";

class Stage {
    /**
     * @param {HTMLCanvasElement} canvas  @param {ShadedBody[]} bodies  @param {Item[]} items
     * @param {Map<string, string>} colours  Of each kind of contact and vertex.
     */
    constructor(canvas, bodies, items, colours) {
        this.canvas = canvas;
        this.bodies = bodies;
        this.items = items;
        this.colours = colours;
        this.camera = new Camera();
        this.selected = 0;
        /** The face that the user has chosen, or -1. */
        this.marked = -1;
        /** @type {Edge | null} */
        this.edge = null;
        /** @type {Raster | null} */
        this.raster = null;
        /** Where each vertex and a few points of each curve were drawn.
         * @type {{x: number, y: number, item: number, label: string}[]} */
        this.marks = [];
        this.frameRequest = 0;
        this.refineTimer = 0;
    }

    /** Shows the whole scene. */
    reset() {
        this.camera = new Camera();
        this.measure();
        this.camera.scale = this.camera.height / 2;
        this.camera.frame([...this.bodies.map((body) => body.points), ...this.items.flatMap(pointsOf)]);
        this.draw(FINE);
    }

    /** Fills the view with the selected item's curves. */
    approach() {
        this.camera.frame(this.items.slice(this.selected, this.selected + 1).flatMap(pointsOf));
        this.redraw();
    }

    measure() {
        this.camera.width = Math.max(1, this.canvas.clientWidth);
        this.camera.height = Math.max(1, this.canvas.clientHeight);
    }

    /** Draws quickly at the next frame, and finely once nothing has changed for a moment. */
    redraw() {
        cancelAnimationFrame(this.frameRequest);
        clearTimeout(this.refineTimer);
        this.frameRequest = requestAnimationFrame(() => {
            this.draw(COARSE);
            this.refineTimer = window.setTimeout(() => this.draw(FINE), 200);
        });
    }

    /** @param {number} density  Pixels of the canvas to one of the page. */
    draw(density) {
        this.measure();
        const raster = new Raster(this.camera, this.bodies, density, this.marked);
        this.raster = raster;
        this.canvas.width = raster.width;
        this.canvas.height = raster.height;
        const pen = this.canvas.getContext("2d");
        if (!pen) return;
        pen.putImageData(raster.image, 0, 0);
        pen.scale(density, density);
        pen.lineCap = pen.lineJoin = "round";
        this.marks = [];
        this.items.forEach((_, index) => this.drawCurves(pen, index));
        this.items.forEach((_, index) => this.drawVertices(pen, index));
        if (this.edge) {
            const points = [...this.edge.vertices].flatMap((vertex) => vectorAt(this.bodies[0].points, vertex));
            this.drawCurve(pen, points, EDGE_COLOUR, 4, -1);
        }
    }

    /** @param {number} x  @param {number} y  @param {number} depth  @returns {boolean} */
    shows(x, y, depth) {
        return !this.raster || this.raster.shows(x, y, depth - CHORD_ALLOWANCE * this.camera.scale - VALLEY_DEPTH);
    }

    /** @param {CanvasRenderingContext2D} pen  @param {number} item */
    drawCurves(pen, item) {
        for (const curve of this.items[item].curves) {
            const width = item === this.selected ? 2.8 : 1.7;
            this.drawCurve(pen, curve.points, this.colours.get(curve.contact) ?? "black", width, item);
        }
    }

    /**
     * A curve is drawn faintly, and then in full where no surface hides it.
     * @param {CanvasRenderingContext2D} pen  @param {number[]} corners  @param {string} colour
     * @param {number} width  @param {number} item  What a click on it selects, or -1.
     */
    drawCurve(pen, corners, colour, width, item) {
        const points = this.camera.project(corners), whole = new Path2D(), seen = new Path2D();
        for (let i = 0; 3 * i < points.length; ++i) {
            whole.lineTo(points[3 * i], points[3 * i + 1]);
            if (i > 0) this.traceVisible(seen, vectorAt(points, i - 1), vectorAt(points, i), item);
        }
        pen.strokeStyle = colour;
        pen.globalAlpha = 0.35;
        pen.lineWidth = 1.2;
        pen.stroke(whole);
        pen.globalAlpha = 1;
        pen.lineWidth = width;
        pen.stroke(seen);
    }

    /** @param {Path2D} path  @param {Vector} from  @param {Vector} to  @param {number} item */
    traceVisible(path, from, to, item) {
        const pixelsPerStep = 4, mostSteps = 400;
        const steps = Math.min(mostSteps, Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]) / pixelsPerStep));
        /** @type {(step: number) => number[]} */
        const at = (step) => from.map((value, k) => value + (to[k] - value) * step / steps);
        for (let step = 0; step < steps; ++step) {
            const [x, y, depth] = at(step + 0.5);
            if (!this.shows(x, y, depth)) continue;
            const start = at(step), end = at(step + 1);
            path.moveTo(start[0], start[1]);
            path.lineTo(end[0], end[1]);
            if (item >= 0) this.marks.push({ x, y, item, label: "" });
        }
    }

    /** @param {CanvasRenderingContext2D} pen  @param {number} item */
    drawVertices(pen, item) {
        for (const vertex of this.items[item].vertices) {
            const [x, y, depth] = this.camera.project(vertex.point);
            const hidden = !this.shows(x, y, depth);
            if (hidden && item !== this.selected && vertex.kind === "border") continue; // Every edge has one.
            pen.globalAlpha = hidden ? 0.35 : 1;
            pen.beginPath();
            pen.arc(x, y, item === this.selected ? 4.5 : 2.5, 0, 2 * Math.PI);
            pen.fillStyle = this.colours.get(vertex.kind) ?? "black";
            pen.fill();
            pen.strokeStyle = "white";
            pen.lineWidth = 1;
            pen.stroke();
            this.marks.push({ x, y, item, label: vertex.label });
        }
    }

    /**
     * The vertex within reach of a pixel, if any.
     * @param {number} x  @param {number} y  @returns {string}
     */
    labelAt(x, y) {
        return this.marks.find((mark) => mark.label && Math.hypot(mark.x - x, mark.y - y) < REACH)?.label ?? "";
    }

    /**
     * The nearest edge that shows within reach of a pixel, if any.
     * @param {number} x  @param {number} y  @returns {Edge | null}
     */
    edgeAt(x, y) {
        const body = this.bodies[0];
        if (!body?.shown || body.edges.length === 0) return null;
        const points = this.camera.project(body.points);
        let nearest = null, least = REACH;
        for (const edge of body.edges) {
            for (let i = 1; i < edge.vertices.length; ++i) {
                const foot = footOn(vectorAt(points, edge.vertices[i - 1]), vectorAt(points, edge.vertices[i]), x, y);
                const distance = Math.hypot(foot[0] - x, foot[1] - y);
                if (distance < least && this.shows(...foot)) [nearest, least] = [edge, distance];
            }
        }
        return nearest;
    }

    /**
     * The item of the nearest curve or vertex, or else the first on the face at that pixel; -1 for none.
     * @param {number} x  @param {number} y  @returns {number}
     */
    itemAt(x, y) {
        let nearest = -1, least = REACH;
        for (const mark of this.marks) {
            const distance = Math.hypot(mark.x - x, mark.y - y);
            if (distance < least) [nearest, least] = [mark.item, distance];
        }
        const under = this.raster?.faceAt(x, y);
        if (nearest >= 0 || !under) return nearest;
        return this.items.findIndex((item) =>
            item.faces.some(([body, face]) => body === under[0] && face === under[1]));
    }
}

/**
 * The point of a projected segment that is nearest to a pixel, with its depth.
 * @param {Vector} from  @param {Vector} to  @param {number} x  @param {number} y  @returns {Vector}
 */
function footOn(from, to, x, y) {
    const dx = to[0] - from[0], dy = to[1] - from[1];
    const share = Math.max(0, Math.min(1, ((x - from[0]) * dx + (y - from[1]) * dy) / (dx * dx + dy * dy) || 0));
    return [from[0] + share * dx, from[1] + share * dy, from[2] + share * (to[2] - from[2])];
}

/** @param {Item} item  @returns {number[][]} */
function pointsOf(item) {
    return [...item.curves.map((curve) => curve.points), ...item.vertices.map((vertex) => vertex.point)];
}
