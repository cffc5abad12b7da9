import assert from "node:assert/strict";
import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createEntity } from "../../src/entity/index.ts";
import { applyFrame, readTrajectory } from "../../src/formats/index.ts";
import { cellParameters } from "../../src/formats/cell.ts";
import { openTrajectory } from "../../src/node/trajectory-files.ts";
import { scratchFolder } from "../support/cli.js";
import { dcd, FRAMES } from "../support/dcd.js";
import { atomAt } from "../support/entities.js";

const positionsOf = (trajectory) => Array.from(trajectory, ({ positions }) => [...positions]);

describe("DCD trajectories", () => {
  it("reads both byte orders and marker sizes, X-PLOR's header and a fourth dimension", () => {
    for (const big of [false, true]) {
      for (const more of [{}, { marker: 8 }, { control: { 20: 0 } }, { control: { 12: 1 } }]) {
        const trajectory = readTrajectory(dcd({ big, ...more }));
        assert.deepEqual(positionsOf(trajectory), FRAMES);
        const { step, time, cell } = trajectory.frame(2);
        assert.deepEqual(
          [trajectory.title, step, time.toFixed(6), cell],
          ["a run\ntwo", 200, "0.400000", undefined],
        );
      }
    }
  });

  it("takes fixed atoms from the first frame", () => {
    const trajectory = readTrajectory(dcd({ free: 2 }));
    assert.deepEqual([...trajectory.frame(2).positions], [1, 2, 3, 24, 25, 26]);
    trajectory.frame(0).positions.fill(0);
    assert.deepEqual([...trajectory.frame(1).positions], [1, 2, 3, 14, 15, 16]);
  });

  it("reads a cell as degrees, cosines or CHARMM's matrix", () => {
    const read = (cell, version) =>
      readTrajectory(dcd({ cell, control: { 20: version } })).frame(1);
    const rounded = ({ cell }) => cellParameters(cell).map((value) => Number(value.toFixed(3)));
    for (const [cell, version] of [
      [[100, 120, 200, 90, 60, 300], 24],
      [[100, -0.5, 200, 0, 0.5, 300], 24],
      [[100, 120, 200, 90, 60, 300], 35],
    ]) {
      assert.deepEqual(rounded(read(cell, version)), [100, 200, 300, 60, 90, 120]);
    }
    // A truncated octahedron.
    const octahedron = read([50, -10, 50, -10, -10, 50], 36);
    assert.deepEqual(rounded(octahedron), [51.962, 51.962, 51.962, 109.471, 109.471, 109.471]);
    assert.deepEqual(octahedron.boxVectors[0], { x: 50, y: -10, z: -10 });
    assert.equal(read([0, 0, 0, 0, 0, 0], 24).cell, undefined);
  });

  it("counts frames by the file's size, and refuses a cut file unless allowed", () => {
    const whole = dcd();
    assert.equal(readTrajectory(dcd({ control: { 1: 0 } })).frameCount, 3);
    for (let end = 8; end < whole.length; end++) {
      assert.throws(() => readTrajectory(whole.subarray(0, end)), /is truncated/);
    }
    const cut = readTrajectory(whole.subarray(0, -1), { allowTruncated: true });
    assert.deepEqual(positionsOf(cut), FRAMES.slice(0, 2));
    assert.throws(() => cut.frame(2), /there is no frame 2/);
  });

  it("refuses absurd headers, damage and other files", () => {
    for (const [bytes, message] of [
      [dcd({ atoms: 2 ** 31 - 1 }), /can have 1 to/],
      [dcd({ atoms: -1 }), /can have 1 to/],
      [dcd({ atoms: 4e8 }), /0 whole frames of 400000000 atoms/],
      [dcd({ atoms: 4e8, free: 1 }), /truncated in its list of free atoms/],
      [dcd({ control: { 9: 3 } }), /3 of 2 atoms are fixed/],
      [dcd({ free: 3 }), /does not exist/],
      [dcd().fill(255, 92, 96), /damaged in its title/],
      [dcd().fill(1, dcd().length - 4), /damaged in frame 2/],
      [
        dcd({ frames: FRAMES.with(1, [0, 0, 0, NaN, 0, 0]) }),
        /frame 1, a coordinate of atom 2 is NaN/,
      ],
      [Buffer.from("<html></html>"), /not a DCD trajectory/],
      [Buffer.alloc(0), /is empty/],
    ]) {
      assert.throws(() => [...readTrajectory(bytes)], { name: "FormatError", message });
    }
  });

  it("reads from a file only the frame that is asked for", async () => {
    const path = join(scratchFolder(), "run.dcd");
    writeFileSync(path, dcd());
    const trajectory = await openTrajectory(path);
    truncateSync(path, dcd().length - 1);
    assert.deepEqual([...trajectory.frame(1).positions], FRAMES[1]);
    assert.throws(() => trajectory.frame(2), /run.dcd: the file is truncated in frame 2/);
  });

  it("moves a structure to a frame", () => {
    const of = (...atoms) =>
      createEntity({ chains: [{ name: "A", residues: [{ name: "CO", atoms }] }] });
    const frame = readTrajectory(dcd({ cell: [7, 90, 8, 90, 90, 9] })).frame(1);
    const moved = applyFrame(of(atomAt("C", 0), atomAt("O", 1)), frame);
    assert.deepEqual([moved.atoms[1].position, moved.cell.b], [{ x: 14, y: 15, z: 16 }, 8]);
    assert.throws(
      () => applyFrame(of(atomAt("C", 0)), frame),
      /has 2 atoms, but the structure has 1/,
    );
  });
});
