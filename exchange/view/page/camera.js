// An orthographic camera on a turntable, with z upwards.
"use strict";

class Camera {
    constructor() {
        this.azimuth = -2.2;
        this.elevation = 0.5;
        /**
         * The point in the middle of the view.
         * @type {Vector}
         */
        this.target = [0, 0, 0];
        /** The size of the view.  */
        this.width = 1;
        this.height = 1;
        /** The pixels that a unit of length takes. */
        this.scale = 1;
    }

    /**
     * The directions right, down and away from the eye.
     * @returns {[Vector, Vector, Vector]}
     */
    axes() {
        const c = Math.cos(this.azimuth), s = Math.sin(this.azimuth), level = Math.cos(this.elevation);
        /** @type {Vector} */
        const right = [-s, c, 0];
        /** @type {Vector} */
        const away = [-level * c, -level * s, -Math.sin(this.elevation)];
        return [right, cross(away, right), away];
    }

    /**
     * The x, y and depth of each point, all in pixels.
     * @param {ArrayLike<number>} points  @param {number} density  Pixels of the result to one of the view.
     * @returns {Float64Array}
     */
    project(points, density = 1) {
        const projected = new Float64Array(points.length), middle = [this.width / 2, this.height / 2, 0];
        this.axes().forEach((axis, k) => {
            const [x, y, z] = axis.map((value) => value * this.scale * density);
            const shift = density * (middle[k] - this.scale * dot(axis, this.target));
            for (let i = 0; i < points.length; i += 3)
                projected[i + k] = x * points[i] + y * points[i + 1] + z * points[i + 2] + shift;
        });
        return projected;
    }

    /** @param {number} dx  @param {number} dy  How far the pointer moved, in pixels. */
    orbit(dx, dy) {
        const radiansPerPixel = 0.008;
        this.azimuth -= dx * radiansPerPixel;
        this.elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.elevation + dy * radiansPerPixel));
    }

    /**
     * Moves the picture by some pixels.
     * @param {number} dx  @param {number} dy  @param {number} dz
     */
    pan(dx, dy, dz = 0) {
        const [right, down, away] = this.axes();
        for (let k = 0; k < 3; ++k) this.target[k] -= (dx * right[k] + dy * down[k] + dz * away[k]) / this.scale;
    }

    /**
     * Magnifies about a pixel.
     * @param {number} factor  @param {number} x  @param {number} y
     */
    zoom(factor, x, y) {
        const leastScale = 10, greatestScale = 1e9; // Beyond that, single precision shows.
        this.pan(this.width / 2 - x, this.height / 2 - y);
        this.scale = Math.max(leastScale, Math.min(greatestScale, this.scale * factor));
        this.pan(x - this.width / 2, y - this.height / 2);
    }

    /**
     * Fills most of the view with some lists of points.
     * @param {ArrayLike<number>[]} lists
     */
    frame(lists) {
        const low = [Infinity, Infinity, Infinity], high = [-Infinity, -Infinity, -Infinity];
        for (const list of lists) {
            this.project(list).forEach((value, i) => {
                low[i % 3] = Math.min(low[i % 3], value);
                high[i % 3] = Math.max(high[i % 3], value);
            });
        }
        if (low[0] > high[0]) return;
        const [x, y, depth] = low.map((value, k) => (value + high[k]) / 2);
        this.pan(this.width / 2 - x, this.height / 2 - y, -depth);
        const taken = Math.max((high[0] - low[0]) / this.width, (high[1] - low[1]) / this.height);
        if (taken > 0) this.zoom(0.88 / taken, this.width / 2, this.height / 2);
    }
}
