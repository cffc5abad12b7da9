"""Prints what OpenMM and ParmEd make of a standalone topology. Usage: energy-peer.py TOP GRO"""

import json
import sys

import openmm
import parmed
from openmm import app, unit


def energies(system, positions):
    """In kJ/mol, by the class of each force."""
    forces = system.getForces()
    for group, force in enumerate(forces):
        force.setForceGroup(group)
    platform = openmm.Platform.getPlatformByName("Reference")
    context = openmm.Context(system, openmm.VerletIntegrator(0.001), platform)
    context.setPositions(positions)
    found = {}
    for group, force in enumerate(forces):
        energy = context.getState(getEnergy=True, groups={group}).getPotentialEnergy()
        name = type(force).__name__
        found[name] = found.get(name, 0) + energy.value_in_unit(unit.kilojoule_per_mole)
    return found


top, gro = sys.argv[1:]
positions = app.GromacsGroFile(gro).positions
readers = {"openmm": app.GromacsTopFile, "parmed": parmed.gromacs.GromacsTopologyFile}
print(json.dumps({name: energies(read(top).createSystem(rigidWater=False), positions) for name, read in readers.items()}))
