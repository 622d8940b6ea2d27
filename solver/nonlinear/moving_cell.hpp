#pragma once

#include "model/model.hpp"
#include "solver/nonlinear/pose.hpp"

namespace svod {

/// The element of a cell under large motions.
///
/// Its geometric stiffness takes the forces that the last step foresaw, not those that it caused (Magisano,
/// Leonetti and Garcea, 2017). The two meet at equilibrium, but the foreseen ones lack the false stretch that
/// a straight step gives to a turning element, so Newton's method takes far longer steps.
class MovingCell {
 public:
  struct Response {
    ElementVector forces;  ///< that the nodes exert on it
    ElementVector growth;  ///< their change with the load factor, from free strains
    ElementMatrix tangent;
    bool pushed = false;  ///< a cable is still counted on although it is slack
  };

  MovingCell(const Model& model, int cell);

  void set_free_strains(const FreeStrain& fixed, const FreeStrain& growing);

  /// A bar is stiffened across its length by at least the force `least_tension`.
  [[nodiscard]] Response respond(const Pose& pose, double least_tension) const;
  /// Notes the forces after a step from `pose`, to first order.
  void foresee(const Pose& pose, const Eigen::VectorXd& step, double more);
  void forget() { foreseen_.resize(0); }

  /// Its rigid turn, and its deformation and the forces on it with that turn taken back.
  struct Unturned {
    Eigen::Matrix3d turn;
    ElementVector deformation, forces;
  };
  [[nodiscard]] Unturned unturned(const Pose& pose) const;

 private:
  enum class Kind { turning, bar, cable, linear };

  [[nodiscard]] Corotation corotation(const Pose& pose) const;
  [[nodiscard]] ElementVector own_forces(const ElementVector& deformation, double factor) const;
  [[nodiscard]] Vec3 chord(const Pose& pose) const { return pose.chord(mesh_, cell_.node[0], cell_.node[1]); }
  [[nodiscard]] double tension(double length, double factor) const;
  [[nodiscard]] Response respond_as_bar(const Pose& pose, double least_tension) const;

  const Model& model_;
  const Mesh& mesh_;
  int index_;
  const Cell& cell_;
  Kind kind_ = Kind::linear;
  Eigen::MatrixXd stiffness_;
  double axial_ = 0, unstressed_ = 0;  ///< of a bar: its force per elongation, and its length
  std::array<double, 2> stretch_{};    ///< its free strain: fixed, and growing
  Eigen::MatrixX2d strain_loads_;      ///< the same of any other element; empty without any
  Eigen::VectorXd foreseen_;           ///< empty if the present forces serve
};

}  // namespace svod
