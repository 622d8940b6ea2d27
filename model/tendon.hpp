#pragma once

#include <optional>
#include <vector>

#include "meshes/mesh.hpp"
#include "model/loads.hpp"

namespace svod {

/// The force in a tendon and how friction lowers it: P = force * exp(-friction * turned angle - wobble *
/// length).
struct TendonForce {
  double force = 0;
  double friction = 0, wobble = 0;
  bool from_start = true, from_end = false;  ///< the ends that are jacked
};

/// A point of a tendon and the nodes that take its force.
struct TendonPoint {
  Vec3 position;
  Vec3 anchor;                                  ///< the point of the mesh that it is tied to
  std::vector<std::pair<int, double>> weights;  ///< nodes whose weighted mean is `anchor`
  int cell = 0;                                 ///< that holds the anchor
};

/// The steel of a tendon, and what its losses depend on.
struct TendonSteel {
  int material = 0;
  double area = 0;
  bool pretensioned = false, electric = false, bonded = true;
  double anchor_set = 0.002;
  double temperature =
      65;                 ///< of a pretensioned tendon above its abutments, while the concrete is heat-cured
  double joint_slip = 0;  ///< of all the joints that a post-tensioned tendon crosses
  std::optional<double> transfer_strength;  ///< the cube strength of the concrete then
  std::optional<double> concrete_stress;    ///< at the tendon, after the first losses
  double spacing = 0;                       ///< in a shell: the width that the tendon compresses
};

struct Tendon {
  int load_case = 0;
  std::string set;
  SourcePosition source;
  std::vector<TendonPoint> points;
  TendonForce jack;
  std::optional<TendonSteel> steel;  ///< without it, the force at the jack is after all losses but friction
  std::vector<double> forces;        ///< between each point and the next, after all losses
};

/// Points at most `step` apart along the polyline through `path`, or along a smooth curve through it, which
/// for three points is a parabola.
std::vector<Vec3> sample_path(const std::vector<Vec3>& path, bool smooth, double step);

/// Ties a point to the nearest place on one of `cells`.
TendonPoint attach(const Mesh& mesh, const std::vector<int>& cells, const Vec3& position);

/// The force between each point and the next.
std::vector<double> forces_after_friction(const std::vector<TendonPoint>& points, const TendonForce& tendon);

/// Anchor, deviation and friction forces as loads on the concrete (clause 1.51). They are in exact balance.
std::vector<NodalLoad> prestress_loads(const std::vector<TendonPoint>& points,
                                       const std::vector<double>& forces);

}  // namespace svod
