#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <optional>
#include <vector>

namespace svod {

/// Generalised strains, or the forces that do work on them. A plate has e1, e2, g12, k1, k2, 2 k12 with N1,
/// N2, N12, M1, M2, M12. A beam has e, ky, kz with N, My, Mz, and zeros after them.
using SectionVector = Eigen::Matrix<double, 6, 1>;
using SectionMatrix = Eigen::Matrix<double, 6, 6>;

/// Elastic up to a strength on either side, then plastic.
struct BilinearLaw {
  double modulus = 0;
  double tension = 0, compression = 0;  ///< both positive; may be infinite

  [[nodiscard]] double stress(double strain) const {
    return std::clamp(modulus * strain, -compression, tension);
  }
};

/// A section of concrete that takes no tension, and bars, under plane strains: generalised strains in; forces
/// and tangent out.
struct CrackedSection {
  /// A bar. Its strain is `pick` times the generalised strains.
  struct Fibre {
    SectionVector pick;
    double area;
    BilinearLaw law;
  };
  /// The concrete of a plate, as sheets whose stresses follow their principal strains. They are thinnest at
  /// the faces.
  struct Layers {
    static constexpr int kCount = 24;
    using Values = Eigen::Array<double, kCount, 1>;
    Values height, thickness;
    Values strength;  ///< as a share of that of the concrete

    explicit Layers(double plate);
  };
  /// The concrete of a beam, as small areas.
  struct Patches {
    std::vector<double> y, z, area;
  };
  struct Response {
    double energy = 0;
    SectionVector forces = SectionVector::Zero();
    SectionMatrix tangent = SectionMatrix::Zero();
  };

  BilinearLaw concrete;
  std::optional<Layers> layers;
  const Patches* patches = nullptr;  ///< outlives the section
  std::vector<Fibre> bars;
  /// The size of each generalised strain that strains the extreme fibre by about one.
  SectionVector unit_strain = SectionVector::Ones();
  double axial_stiffness = 0;  ///< of the uncracked concrete

  [[nodiscard]] Response respond(const SectionVector& strains) const;

  /// The strains under `forces`; nothing if the section cannot carry them with strains below 100 %.
  [[nodiscard]] std::optional<SectionVector> strains_under(const SectionVector& forces) const;

  /// Moves `strains`, keeping the work of `direction` on them, until the section's forces are a multiple of
  /// `direction`. Returns that multiple, or nothing if the iteration fails.
  std::optional<double> balance(const SectionVector& direction, SectionVector& strains) const;
};

/// Borders of `count` slices of -1/2..1/2 that are thinnest at the faces, where a compressed zone may be
/// shallow.
std::vector<double> graded_slices(int count);

}  // namespace svod
