export {
  netCharge,
  termsOf,
  type AtomState,
  type MoleculeCount,
  type MoleculeType,
  type Term,
  type TermList,
  type Topology,
  type TopologyAtom,
  type TopologyResidue,
} from "./topology.ts";
