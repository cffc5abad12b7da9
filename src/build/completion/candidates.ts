import { energyTable } from "./contact-energy.ts";
import type { Model } from "./model.ts";
import { Obstacles } from "./obstacles.ts";
import { poseAt, variantsOf } from "./poses.ts";
import type { Pose, SideGroup } from "./side-group.ts";

/** A pose with its cost in the surroundings that do not move. */
export interface Candidate {
  readonly pose: Pose;
  readonly cost: number;
}

/** Rotamers that are this much less likely than the best, in −ln p, are not tried at first. */
const PRIOR_WINDOW = 5.5;
/** Nor are those kept that cost this much more in their surroundings. */
const COST_WINDOW = 7;
const MOST_CANDIDATES = 16;

/** The poses of the rotamers that are likely enough to try. */
export function likelyPoses(group: SideGroup): Pose[] {
  const rotamers = group.rotamers();
  return rotamers
    .filter(({ cost }, rank) => rank < 3 || cost < rotamers[0].cost + PRIOR_WINDOW)
    .map((rotamer) => poseAt(group, rotamer));
}

/** The cost of the chance of either. */
function eitherCost(a: number, b: number): number {
  return Math.min(a, b) - Math.log1p(Math.exp(-Math.abs(a - b)));
}

/** The best of some poses and of their variants, against the atoms that have a place. */
export function candidatesOf(model: Model, group: SideGroup, poses: readonly Pose[]): Candidate[] {
  const table = energyTable("soft", group.kinds);
  const obstacles = new Obstacles(
    model,
    group,
    poses.map(({ positions }) => positions),
    0,
  );
  const scored = (pose: Pose): Candidate => ({
    pose,
    cost: pose.prior + obstacles.energy(pose.positions, table),
  });
  const byCost = (a: Candidate, b: Candidate): number => a.cost - b.cost;
  const central = poses.map(scored).sort(byCost);
  const families = central
    .filter(({ cost }) => cost < central[0].cost + 2 * COST_WINDOW)
    .slice(0, MOST_CANDIDATES)
    .map((one) =>
      [one, ...(group.isHemmedIn ? [] : variantsOf(group, one.pose.rotamer).map(scored))].sort(
        byCost,
      ),
    );
  const limit = Math.min(...families.map(([best]) => best.cost)) + COST_WINDOW;
  const kept = families.filter(([best]) => best.cost < limit);
  // Every rotamer has its best variant. Others get the places left, or else add to its weight.
  const others = kept.flatMap((family) => family.slice(1)).sort(byCost);
  const admitted = others
    .slice(0, MOST_CANDIDATES - kept.length)
    .filter(({ cost }) => cost < limit);
  const leaders = kept.map((family) => ({
    pose: family[0].pose,
    cost: family
      .filter((one) => !admitted.includes(one))
      .map(({ cost }) => cost)
      .reduce(eitherCost),
  }));
  return [...leaders, ...admitted];
}
