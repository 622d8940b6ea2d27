#pragma once

#include "codecheck/section/rc_section.hpp"

namespace svod {

/// A unit width of plate. Face 0 is the bottom and face 1 the top.
class PlateSection : public RcSection {
 public:
  /// Parallel bars at `height` above the mid-surface and at `angle` from axis 1.
  struct Layer {
    double height, angle, area, diameter;
    const Material* steel;
  };

  PlateSection(const Material& grade, double thickness, std::vector<Layer> layers);

  /// The forces that the reinforced section has to carry. Where all bars run one way, those are the forces of
  /// a strip along them, raised by the shear and the twist; `stress_across_bars` has the rest. With
  /// `compressive` the shear is added as a compression.
  [[nodiscard]] SectionVector forces_of(const Resultants& r, bool compressive = false) const;
  /// The tension that a plate whose bars all run one way leaves to its concrete; zero for any other plate.
  /// The part that is Poisson's effect of the strip vanishes on cracking, and is left out.
  [[nodiscard]] double stress_across_bars(const Resultants& r) const;

  [[nodiscard]] double thickness() const { return thickness_; }
  [[nodiscard]] const std::vector<Layer>& layers() const { return layers_; }
  /// The design yield forces of all bars as a tensor: its component in any direction is what they carry
  /// there.
  [[nodiscard]] const Tensor2& yield_forces() const { return yield_forces_; }
  /// The effective depth for bending that stretches `face`, in a direction given as d * d.
  [[nodiscard]] double effective_depth(const Tensor2& direction, int face) const;
  /// The areas of all bars as a tensor.
  [[nodiscard]] const Tensor2& areas() const { return areas_; }
  /// The same of those in the half of a face.
  [[nodiscard]] const Tensor2& areas(int face) const { return near_areas_[face]; }
  /// The cosine and sine of the angle of the first bars.
  [[nodiscard]] const std::array<double, 2>& first_bars() const { return first_bars_; }
  [[nodiscard]] bool one_way() const { return one_way_; }

  [[nodiscard]] std::string describe_bar(int index) const override;
  [[nodiscard]] CrackedSection slices(const BilinearLaw& law) const override;
  [[nodiscard]] ConcreteStrain concrete_strain(const SectionVector& strains) const override;
  [[nodiscard]] std::vector<CompressedAxis> compressed_axes(const SectionVector& forces) const override;
  [[nodiscard]] bool softens() const override { return !one_way_; }
  [[nodiscard]] const char* face_name(int face) const override {
    return face == 0 ? "bottom face" : "top face";
  }
  [[nodiscard]] double closing_stress(const SectionVector& lasting, const SectionVector& opening,
                                      int face) const override;
  [[nodiscard]] Tension tension(const SectionVector& forces, int face) const override;
  [[nodiscard]] CrackBars crack_bars(const SectionVector& forces, const SectionVector& strains,
                                     int face) const override;
  [[nodiscard]] SectionVector with_moments_scaled(SectionVector forces, double factor) const override;
  [[nodiscard]] double elastic_work(const SectionVector& forces) const override;
  void record(const SectionVector& forces, const std::string& suffix, const char* source,
              Trace& trace) const override;

 private:
  /// The direction d * d of the largest stress on a face.
  [[nodiscard]] Tensor2 most_stretched(const SectionVector& forces, int face) const;
  [[nodiscard]] Tension tension_along(const SectionVector& forces, int face, const Tensor2& d) const;

  double thickness_;
  std::vector<Layer> layers_;
  std::array<double, 2> first_bars_{1, 0};
  bool one_way_ = false;
  // Sums over the layers of d * d times:
  Tensor2 areas_, area_moments_, yield_forces_;
  std::array<Tensor2, 2> near_areas_, near_moments_;  ///< those in the half of each face
  std::array<Tensor2, 3> transformed_;                ///< n A z^k
};

/// The strain tensor of a plate at `height` above its mid-surface.
inline Tensor2 plate_strain(const SectionVector& strains, double height) {
  return {strains[0] - height * strains[3], strains[1] - height * strains[4],
          (strains[2] - height * strains[5]) / 2};
}

}  // namespace svod
