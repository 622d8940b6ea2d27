#pragma once

#include "codecheck/findings.hpp"

namespace svod::manual {

struct ShearKeysInput {
  double S = 0;                              ///< shear along the joint
  double Rpr = 0, Rp = 0;                    ///< of the weaker of the units and the grout, as plain concrete
  double depth = 0, length = 0, height = 0;  ///< of a key: its recess, along the shear, and through the plate
  double count = 1;
  bool tied = false;  ///< steel takes all the tension across the joint
};

/// (1.1), (1.2): the shear against the bearing and the shearing of the keys.
Comparison shear_keys(const ShearKeysInput& in, Trace& trace);

struct PlainJointInput {
  double shear = 0, compression = 0;  ///< per length
  double depth = 0;                   ///< that is grouted
  double Rp = 0;
  double friction = 0;
};

/// Clause 1.29: a joint without keys passes shear only while it is compressed, by friction or by bond.
Comparison plain_joint(const PlainJointInput& in, Trace& trace);

}  // namespace svod::manual
