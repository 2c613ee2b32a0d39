// The scene as exchange/view/page.c writes it, and its preparation for drawing.
// Coordinates are measured from the middle of the scene, in units of its radius.
"use strict";

/** @typedef {[number, number, number]} Vector */

/**
 * @typedef {object} PackedBody  Its arrays are little-endian, in base 64.
 * @property {string} name
 * @property {string} points   Single-precision x, y and z of each vertex.
 * @property {string} corners  Three vertex indices for each triangle.
 * @property {string} faces    The face of each triangle; empty for a mesh file.
 * @property {{title: string, point: string, vertices: string}[]} [edges]  Only of a lone model.
 */

/** @typedef {{title: string, point: string, vertices: Uint32Array}} Edge  `point` is on it, as "x,y,z". */

/**
 * @typedef {object} Item  What the list offers: a pair that meets, or a face.
 * @property {string} title
 * @property {string} note
 * @property {[number, number][]} faces  The body and face of each side that has a plot.
 * @property {{contact: string, points: number[]}[]} curves
 * @property {{kind: string, point: Vector, label: string}[]} vertices
 * @property {string} [origin]  Where a face came from.
 */

/** @typedef {{title: string, note: string, bodies: PackedBody[], items: Item[]}} PackedScene */

/**
 * @typedef {object} ShadedBody
 * @property {string} name
 * @property {Float32Array} points
 * @property {Uint32Array} corners
 * @property {Uint32Array} faces
 * @property {Float32Array} normals  A unit vector at each corner of each triangle.
 * @property {Vector[]} colours      Face i has colour i, modulo their number.
 * @property {Edge[]} edges
 * @property {boolean} shown
 */

/** @type {Vector[]} */
const PALETTE = [
    [132, 174, 222],
    [226, 214, 190],
    [132, 200, 160],
    [196, 166, 216],
    [232, 182, 128],
    [140, 200, 208],
];

/** @type {Record<string, Vector>} */
const ORIGIN_COLOURS = {
    "original": PALETTE[0],
    "from A": PALETTE[0],
    "from B": PALETTE[4],
    "fillet": PALETTE[2],
    "chamfer": PALETTE[3],
    "new": PALETTE[5],
};

/** Triangles of one face that turn by less than this cosine (40 degrees) are shaded as one smooth sheet. */
const SMOOTH_COSINE = 0.766;

/** A vertex of more triangles than this is shaded flat, which bounds the work at the apex of a fan. */
const MOST_SMOOTHED = 256;

/** @param {string} text  @returns {ArrayBuffer} */
function unpack(text) {
    const characters = atob(text), bytes = new Uint8Array(characters.length);
    for (let i = 0; i < bytes.length; ++i) bytes[i] = characters.charCodeAt(i);
    return bytes.buffer;
}

/** @param {Vector} a  @param {Vector} b  @returns {number} */
function dot(a, b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** @param {Vector} a  @param {Vector} b  @returns {Vector} */
function cross(a, b) {
    return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/**
 * The zero vector stays zero.
 * @param {Vector} a  @returns {Vector}
 */
function unit(a) {
    const length = Math.sqrt(dot(a, a)) || 1;
    return [a[0] / length, a[1] / length, a[2] / length];
}

/** @param {ArrayLike<number>} values  @param {number} index  @returns {Vector} */
function vectorAt(values, index) {
    return [values[3 * index], values[3 * index + 1], values[3 * index + 2]];
}

/**
 * Each triangle's unit normal, and the angle at each corner.
 * @param {Float32Array} points  @param {Uint32Array} corners
 * @returns {{flat: Float32Array, angles: Float32Array}}
 */
function measureTriangles(points, corners) {
    const flat = new Float32Array(corners.length), angles = new Float32Array(corners.length);
    for (let first = 0; first < corners.length; first += 3) {
        const sides = [0, 1, 2].map((k) => {
            const from = vectorAt(points, corners[first + k]), to = vectorAt(points, corners[first + (k + 1) % 3]);
            return unit([to[0] - from[0], to[1] - from[1], to[2] - from[2]]);
        });
        flat.set(unit(cross(sides[0], sides[1])), first);
        for (let k = 0; k < 3; ++k)
            angles[first + k] = Math.acos(Math.max(-1, Math.min(1, -dot(sides[k], sides[(k + 2) % 3]))));
    }
    return { flat, angles };
}

/**
 * At each corner, the mean by angle of the normals round its vertex that belong to the same smooth sheet.
 * @param {Float32Array} points  @param {Uint32Array} corners  @param {Uint32Array} faces
 * @returns {Float32Array}
 */
function smoothNormals(points, corners, faces) {
    const { flat, angles } = measureTriangles(points, corners);
    const latest = new Int32Array(points.length / 3).fill(-1), earlier = new Int32Array(corners.length);
    const valence = new Uint32Array(latest.length), normals = new Float32Array(3 * corners.length);
    corners.forEach((vertex, corner) => {
        earlier[corner] = latest[vertex];
        latest[vertex] = corner;
        ++valence[vertex];
    });
    corners.forEach((vertex, corner) => {
        const own = Math.floor(corner / 3), normal = vectorAt(flat, own);
        /** @type {Vector} */
        const sum = [0, 0, 0];
        const smoothed = valence[vertex] <= MOST_SMOOTHED;
        for (let other = smoothed ? latest[vertex] : -1; other >= 0; other = earlier[other]) {
            const triangle = Math.floor(other / 3), neighbour = vectorAt(flat, triangle);
            if (faces[triangle] !== faces[own] || dot(normal, neighbour) < SMOOTH_COSINE) continue;
            for (let k = 0; k < 3; ++k) sum[k] += angles[other] * neighbour[k];
        }
        normals.set(smoothed ? unit(sum) : normal, 3 * corner);
    });
    return normals;
}

/**
 * The origins of a model's faces; none unless they differ.
 * @param {Item[]} items  @returns {string[]}
 */
function originsOf(items) {
    const origins = new Set(items.map((item) => item.origin));
    return origins.size > 1 ? Object.keys(ORIGIN_COLOURS).filter((origin) => origins.has(origin)) : [];
}

/**
 * Colour tells where a model's faces came from. Failing that it tells apart the bodies, or the faces of a lone
 * body that has few.
 * @param {PackedScene} scene  @param {number} index  @param {Uint32Array} faces  @returns {Vector[]}
 */
function coloursOf(scene, index, faces) {
    if (originsOf(scene.items).length > 0) return scene.items.map((item) => ORIGIN_COLOURS[item.origin ?? "new"]);
    const byFace = scene.bodies.length === 1 && faces.every((face) => face < PALETTE.length);
    return byFace ? PALETTE : [PALETTE[index % PALETTE.length]];
}

/** @param {PackedScene} scene  @param {number} index  @returns {ShadedBody} */
function prepareBody(scene, index) {
    const packed = scene.bodies[index];
    const points = new Float32Array(unpack(packed.points)), corners = new Uint32Array(unpack(packed.corners));
    const faces = packed.faces ? new Uint32Array(unpack(packed.faces)) : new Uint32Array(corners.length / 3);
    return {
        name: packed.name,
        points,
        corners,
        faces,
        normals: smoothNormals(points, corners, faces),
        colours: coloursOf(scene, index, faces),
        edges: (packed.edges ?? []).map((edge) => ({ ...edge, vertices: new Uint32Array(unpack(edge.vertices)) })),
        shown: true,
    };
}
