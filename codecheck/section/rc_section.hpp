#pragma once

#include <string>
#include <vector>

#include "codecheck/findings.hpp"
#include "materials/cracked_section.hpp"
#include "materials/material.hpp"
#include "model/results.hpp"

namespace svod {

/// A section of reinforced concrete, as the rules for normal forces and moments see it. Plates and beams
/// differ only in this geometry, so strength, crack width and stiffness are each written once.
class RcSection {
 public:
  struct Bar {
    SectionVector pick;  ///< its strain from the generalised strains
    double area, diameter;
    const Material* steel;
    double prestress = 0;  ///< of a bonded tendon; its force is among the loads already
  };
  /// The largest stress of the uncracked, transformed section on one face, in two parts.
  struct Tension {
    double axial, bending;
    double largest_axial;  ///< in any direction
    double plastic_ratio;  ///< the section modulus with the tension evenly spread, over the elastic one
  };
  /// The bars that hold the crack on one face.
  struct CrackBars {
    double strain = 0;  ///< across the crack, at their level
    double area = 0, diameter = 0;
    double concrete_area = 0;  ///< in tension around them
    double ratio = 0;          ///< their area over that of the web down to them
    double bond = 1;
    bool axial_tension = false;
  };
  /// A direction in which the section is compressed and may bend.
  struct CompressedAxis {
    const char* name;
    double force, moment;  ///< the force is positive
    SectionVector unit_moment;
    double depth, inertia;  ///< of the plain concrete
    double steel_rigidity;  ///< Es Is
    bool per_width;
    double area;

    [[nodiscard]] double gyration() const { return std::sqrt(inertia / area); }
  };
  struct ConcreteStrain {
    double most_compressed, opposite;  ///< on the two faces, in one direction; compression is negative
    double most_stretched;
  };

  static constexpr int kFaces = 2;  ///< on which a crack is looked for

  explicit RcSection(const Material& grade) : grade_(&grade) {}
  virtual ~RcSection() = default;

  [[nodiscard]] const Material& grade() const { return *grade_; }
  [[nodiscard]] const Concrete& concrete() const { return grade_->concrete.value(); }
  [[nodiscard]] const std::vector<Bar>& bars() const { return bars_; }

  [[nodiscard]] virtual std::string describe_bar(int index) const = 0;
  /// The concrete alone, under that law.
  [[nodiscard]] virtual CrackedSection slices(const BilinearLaw& law) const = 0;
  [[nodiscard]] virtual ConcreteStrain concrete_strain(const SectionVector& strains) const = 0;
  [[nodiscard]] virtual std::vector<CompressedAxis> compressed_axes(const SectionVector& forces) const = 0;
  /// Whether cracks may run along a compression, and weaken it.
  [[nodiscard]] virtual bool softens() const { return false; }
  [[nodiscard]] virtual const char* face_name(int face) const = 0;
  [[nodiscard]] virtual Tension tension(const SectionVector& forces, int face) const = 0;
  /// The least compression that `lasting` puts across the cracks that `opening` makes in a face.
  [[nodiscard]] virtual double closing_stress(const SectionVector& lasting, const SectionVector& opening,
                                              int face) const = 0;
  [[nodiscard]] virtual CrackBars crack_bars(const SectionVector& forces, const SectionVector& strains,
                                             int face) const = 0;
  /// The forces with their moments multiplied by `factor`.
  [[nodiscard]] virtual SectionVector with_moments_scaled(SectionVector forces, double factor) const = 0;
  /// The work of the forces on the strains that they cause in the plain, uncracked concrete.
  [[nodiscard]] virtual double elastic_work(const SectionVector& forces) const = 0;
  /// Puts the section's size and the forces into a trace, each symbol followed by `suffix`.
  virtual void record(const SectionVector& forces, const std::string& suffix, const char* source,
                      Trace& trace) const = 0;

 protected:
  void add_bar(const Bar& bar) { bars_.push_back(bar); }

 private:
  const Material* grade_;
  std::vector<Bar> bars_;
};

}  // namespace svod
