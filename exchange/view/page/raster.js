// Shaded triangles under a depth buffer. It is done in script, so that the page needs no graphics driver.
"use strict";

/** Towards the lamp and halfway between it and the eye, along the camera's axes. */
const LAMP = unit([-0.35, -0.6, -0.72]), HALFWAY = unit([LAMP[0], LAMP[1], LAMP[2] - 1]);

/** The share of its colour that a pixel keeps on the outline of a face. */
const OUTLINE_SHADE = 0.5;

/** A second difference of depth above this many pixels is the rim of something in front. */
const OUTLINE_STEP = 8;

/** @type {Vector} */
const MARKED_COLOUR = [245, 205, 90];

class Raster {
    /**
     * @param {Camera} camera  @param {ShadedBody[]} bodies
     * @param {number} density  Pixels to one of the view.
     * @param {number} marked   A face to set off by its colour, or -1.
     */
    constructor(camera, bodies, density, marked) {
        this.marked = marked;
        this.bodies = bodies;
        this.density = density;
        this.width = Math.max(1, Math.round(camera.width * density));
        this.height = Math.max(1, Math.round(camera.height * density));
        this.depths = new Float32Array(this.width * this.height).fill(Infinity);
        /** At each pixel, face * bodies.length + body; or -1. */
        this.owners = new Int32Array(this.depths.length).fill(-1);
        this.image = new ImageData(this.width, this.height);
        bodies.forEach((body, index) => {
            if (!body.shown) return;
            const projected = camera.project(body.points, density), lights = Raster.lights(camera);
            for (let triangle = 0; triangle < body.faces.length; ++triangle)
                this.fill(index, triangle, projected, lights);
        });
        this.outline();
    }

    /**
     * The lamp, the halfway vector and the eye, in the scene.
     * @param {Camera} camera  @returns {Vector[]}
     */
    static lights(camera) {
        const [right, down, away] = camera.axes();
        /** @type {(v: Vector) => Vector} */
        const turn = (v) => vectorAt([0, 1, 2].map((k) => v[0] * right[k] + v[1] * down[k] + v[2] * away[k]), 0);
        return [turn(LAMP), turn(HALFWAY), turn([0, 0, -1])];
    }

    /**
     * Draws the pixels whose centres have three barycentric weights that are not negative.
     * @param {number} index  @param {number} triangle  @param {Float64Array} projected  @param {Vector[]} lights
     */
    fill(index, triangle, projected, lights) {
        const body = this.bodies[index], first = 3 * triangle;
        const a = 3 * body.corners[first], b = 3 * body.corners[first + 1], c = 3 * body.corners[first + 2];
        const ax = projected[a] - 0.5, ay = projected[a + 1] - 0.5, az = projected[a + 2];
        const bx = projected[b] - 0.5 - ax, by = projected[b + 1] - 0.5 - ay, bz = projected[b + 2] - az;
        const cx = projected[c] - 0.5 - ax, cy = projected[c + 1] - 0.5 - ay, cz = projected[c + 2] - az;
        const area = bx * cy - by * cx;
        if (area === 0) return;
        const top = Math.max(0, Math.ceil(ay + Math.min(0, by, cy)));
        const bottom = Math.min(this.height - 1, Math.floor(ay + Math.max(0, by, cy)));
        const stepB = cy / area, stepC = -by / area, face = body.faces[triangle];
        const colour = face === this.marked ? MARKED_COLOUR : body.colours[face % body.colours.length];
        const owner = face * this.bodies.length + index;
        for (let y = top; y <= bottom; ++y) {
            // The weights of b and c at x = 0.
            const rowB = (-ax * cy - (y - ay) * cx) / area, rowC = (ax * by + (y - ay) * bx) / area;
            const left = Math.max(0, entry(rowB, stepB), entry(rowC, stepC), entry(1 - rowB - rowC, -stepB - stepC));
            const right = Math.min(this.width - 1, -entry(rowB, -stepB), -entry(rowC, -stepC),
                -entry(1 - rowB - rowC, stepB + stepC));
            for (let x = Math.ceil(left); x <= right; ++x) {
                const wb = rowB + x * stepB, wc = rowC + x * stepC;
                const depth = az + wb * bz + wc * cz, pixel = y * this.width + x;
                if (depth >= this.depths[pixel]) continue;
                this.depths[pixel] = depth;
                this.owners[pixel] = owner;
                this.shade(pixel, body.normals, 3 * first, wb, wc, colour, lights);
            }
        }
    }

    /**
     * Blinn's model, lit alike on both sides.
     * @param {number} pixel  @param {Float32Array} normals  @param {number} at  The triangle's place in them.
     * @param {number} wb  @param {number} wc  @param {Vector} colour  @param {Vector[]} lights
     */
    shade(pixel, normals, at, wb, wc, colour, lights) {
        const wa = 1 - wb - wc, lamp = lights[0], halfway = lights[1], eye = lights[2];
        const x = wa * normals[at] + wb * normals[at + 3] + wc * normals[at + 6];
        const y = wa * normals[at + 1] + wb * normals[at + 4] + wc * normals[at + 7];
        const z = wa * normals[at + 2] + wb * normals[at + 5] + wc * normals[at + 8];
        const facing = x * eye[0] + y * eye[1] + z * eye[2];
        const toUnit = (facing < 0 ? -1 : 1) / (Math.sqrt(x * x + y * y + z * z) || 1);
        const lit = Math.max(0, (x * lamp[0] + y * lamp[1] + z * lamp[2]) * toUnit);
        const diffuse = 0.46 + 0.22 * facing * toUnit + 0.42 * lit;
        let gloss = (x * halfway[0] + y * halfway[1] + z * halfway[2]) * toUnit;
        for (let i = 0; i < 6; ++i) gloss *= gloss;
        const bytes = this.image.data;
        for (let k = 0; k < 3; ++k) bytes[4 * pixel + k] = colour[k] * diffuse + 36 * gloss;
        bytes[4 * pixel + 3] = 255;
    }

    /** Darkens the pixels that have another face, or none, or a step in depth beside them. */
    outline() {
        const { owners, depths, width } = this, bytes = this.image.data;
        for (let pixel = width; pixel < owners.length - width; ++pixel) {
            const own = owners[pixel];
            if (own < 0 || (pixel + 1) % width < 2) continue; // The first and last columns lack a neighbour.
            const inside = own === owners[pixel + 1] && own === owners[pixel - 1] &&
                own === owners[pixel + width] && own === owners[pixel - width];
            const step = Math.max(depths[pixel - 1] + depths[pixel + 1],
                depths[pixel - width] + depths[pixel + width]) - 2 * depths[pixel];
            if (inside && step < OUTLINE_STEP) continue;
            for (let k = 0; k < 3; ++k) bytes[4 * pixel + k] *= OUTLINE_SHADE;
        }
    }

    /**
     * The index for a place in the view, or -1.
     * @param {number} x  @param {number} y  @returns {number}
     */
    pixelAt(x, y) {
        const column = Math.floor(x * this.density), row = Math.floor(y * this.density);
        return column < 0 || row < 0 || column >= this.width || row >= this.height ? -1 : row * this.width + column;
    }

    /**
     * Whether a point is in front at its pixel or one beside it, which allows for the slope of the surface.
     * @param {number} x  @param {number} y  @param {number} depth  @returns {boolean}
     */
    shows(x, y, depth) {
        return [[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]].some(([dx, dy]) => {
            const pixel = this.pixelAt(x + dx, y + dy);
            return pixel < 0 || depth * this.density <= this.depths[pixel];
        });
    }

    /**
     * The body and face at a place.
     * @param {number} x  @param {number} y  @returns {[number, number] | null}
     */
    faceAt(x, y) {
        const pixel = this.pixelAt(x, y), owner = pixel < 0 ? -1 : this.owners[pixel];
        return owner < 0 ? null : [owner % this.bodies.length, Math.floor(owner / this.bodies.length)];
    }
}

/**
 * The least x from which weight + x step is not negative, with a margin so that no pixel falls between two
 * triangles. A weight that falls sets no such limit.
 * @param {number} weight  @param {number} step  @returns {number}
 */
function entry(weight, step) {
    const margin = 1e-9;
    if (step > 0) return -(weight + margin) / step;
    return step === 0 && weight < -margin ? Infinity : -Infinity;
}
