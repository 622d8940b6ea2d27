#pragma once

#include <memory>

#include "codecheck/section/outline.hpp"
#include "codecheck/section/rc_section.hpp"

namespace svod {

/// The cross-section of a beam. Face 0 is its more stretched side; face 1 is the other, where the cracks pass
/// right through.
class MemberSection : public RcSection {
 public:
  MemberSection(const Material& grade, std::shared_ptr<const Outline> outline, std::vector<Rod> rods);

  static SectionVector forces_of(const Six& f) { return {f[0], f[4], f[5], 0, 0, 0}; }

  [[nodiscard]] const Outline& outline() const { return *outline_; }
  [[nodiscard]] const std::vector<Rod>& rods() const { return rods_; }
  /// The rectangle through the outermost bars, as far as they lie within the web; its middle at the least.
  [[nodiscard]] const Rectangle& cage() const { return cage_; }

  /// From the compressed face to the centroid of the bars near the bottom (0) or the top (1).
  [[nodiscard]] double effective_depth(int face) const { return effective_depths_[face]; }
  /// b h0 of the web, down to the bars that lie deepest in it.
  [[nodiscard]] double effective_area() const;

  [[nodiscard]] std::string describe_bar(int index) const override;
  [[nodiscard]] CrackedSection slices(const BilinearLaw& law) const override;
  [[nodiscard]] ConcreteStrain concrete_strain(const SectionVector& strains) const override;
  [[nodiscard]] std::vector<CompressedAxis> compressed_axes(const SectionVector& forces) const override;
  [[nodiscard]] const char* face_name(int /*face*/) const override { return "section"; }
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
  std::shared_ptr<const Outline> outline_;
  std::vector<Rod> rods_;
  Rectangle cage_;
  std::array<double, 2> effective_depths_{};
  double transformed_area_;
  Eigen::Matrix3d transformed_compliance_, plain_compliance_;  ///< times the modulus of the concrete
};

}  // namespace svod
