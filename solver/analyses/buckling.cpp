#include "solver/analyses/buckling.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <numeric>

#include "elements/beam.hpp"
#include "model/placement.hpp"
#include "model/tendon_index.hpp"
#include "solver/analyses/eigenproblem.hpp"
#include "solver/discretise.hpp"

namespace svod {
namespace {

/// Shares of an upper bound at which a lower bound is tried. The loose one serves only for a factor so high
/// that a fifth of it hardly changes the slenderness of a member.
constexpr double kCloseBound = 0.97, kLooseBound = 0.8, kFarFromBuckling = 20;

/// A loading with its response, as a source of stiffness.
struct Prestress {
  const Model& model;
  const ResultLayout& layout;
  const Combination& loading;
  LoadState state;
  TendonIndex tendons{model};

  [[nodiscard]] ElementMatrix stiffness(int c, const Element& element) const {
    const Cell& cell = model.mesh.cells[c];
    if (model.section(c) == nullptr) return ElementMatrix::Zero(12, 12);
    ElementState own{gather(cell, state.displacements), free_strain(model, c, loading), {}};
    Stations stations{};
    if (!cell.is_surface()) {
      stations = tendons.with_bonded(state.members[layout.member_of(c)], c, loading);
      own.stations = stations;
    }
    ElementMatrix k = element.geometric_stiffness(own);
    const auto* beam = dynamic_cast<const BeamElement*>(&element);
    for (const LoadPoint& load : load_points(model, c, loading)) {
      if (load.follows) {
        const Facet facet(model.mesh.corners(c).span(), kAxisX);
        k += pressure_stiffness(facet, load.site, -dot(load.force, facet.frame.e3));
      } else if (beam != nullptr && load.level == Level::nodes) {
        k += beam->load_height_stiffness(load.site, load.force);
      }
    }
    return k;
  }

  /// The same for the rigid arms of links, times `factor`.
  [[nodiscard]] std::vector<Assembler::NodeMatrix> arm_stiffnesses(double factor) const {
    std::vector<Assembler::NodeMatrix> matrices;
    for (size_t c = 0; c < model.constraints.size(); ++c) {
      const auto& arm = model.constraints[c].arm;
      if (!arm) continue;
      matrices.emplace_back(arm->pivot, sparse::Block::Zero()).second.bottomRightCorner<3, 3>() =
          arm_stiffness(factor * state.constraint_forces[c] * arm->along, arm->reach);
    }
    return matrices;
  }

  /// The largest strain, near enough to set the scale of the load.
  [[nodiscard]] double largest_strain() const {
    // The share of the displacements keeps round-off from counting as stress under a rigid motion.
    double largest = 1e-6 * state.largest_displacement() / model.mesh.extent();
    for (size_t p = 0; p < layout.points.size(); ++p) {
      for (const int side : {-1, 1}) {
        const Tensor2 stress = state.shell[p].face_stress(layout.points[p].thickness, side);
        largest = std::max(
            largest, std::max(stress.major(), -stress.minor()) / model.material(layout.points[p].cell).E);
      }
    }
    for (size_t m = 0; m < layout.members.size(); ++m) {
      const int cell = layout.members[m];
      const Section& section = *model.section(cell);
      if (section.spring() != nullptr) continue;
      const BeamProperties shape = section.beam() != nullptr
                                       ? section.beam()->shape_at(model.mesh.centre(cell)).properties()
                                       : BeamProperties{section.truss()->area, 1, 1};
      for (const Six& f : state.members[m]) {
        const double stress = norm(linear_part(f)) / shape.area +
                              norm(angular_part(f)) / std::sqrt(shape.area * (shape.Iy + shape.Iz));
        // A tie only stiffens, however far it is stretched.
        const double counts = section.truss() != nullptr && f[0] > 0 ? 1e-9 : 1;
        largest = std::max(largest, counts * stress / model.material(cell).E);
      }
    }
    return largest;
  }

  [[nodiscard]] Spectrum empty_spectrum() const {
    const double strain = largest_strain();
    return {loading.name, {}, true, strain > 1e-200 ? 1 / strain : 1e200};
  }

  /// Minus the stiffness that it adds.
  [[nodiscard]] sparse::BlockMatrix softening(const Structure& structure) const {
    return structure.assembler().assemble(
        [&](int cell) -> ElementMatrix {
          return -stiffness(cell, *make_element(model, cell, structure.softening(cell)));
        },
        arm_stiffnesses(-1));
  }
};

std::string activity_of(const Spectrum& spectrum) {
  return fmt::format("buckling under \"{}\"", spectrum.name);
}

/// Fills the modes of `spectrum`, and returns them on the unknowns.
Eigen::MatrixXd find_modes(Structure& structure, const sparse::BlockMatrix& stiffness,
                           const sparse::BlockMatrix& softening, int count, Spectrum& spectrum) {
  Eigensolution solution = solve_eigenproblem(
      structure, {stiffness, softening, 0, spectrum.searched_to, count, activity_of(spectrum)});
  spectrum.verified = solution.verified;
  for (int k = 0; k < count_of(solution.values); ++k)
    spectrum.modes.push_back({solution.values[k], mode_shape(structure, solution.vectors.col(k))});
  return std::move(solution.vectors);
}

}  // namespace

sparse::BlockMatrix preloaded_stiffness(Structure& structure, const Results& statics, const Combination& load,
                                        const std::string& activity) {
  const Prestress fixed{structure.model(), statics.layout, load, statics.state(load)};
  sparse::BlockMatrix matrix = structure.stiffness_plus(
      [&](int cell, const Element& element) { return fixed.stiffness(cell, element); },
      fixed.arm_stiffnesses(1));
  if (!structure.factorise({matrix}, activity).positive_definite()) {
    throw AnalysisError(
        fmt::format("{}: the fixed load \"{}\" buckles the structure on its own", activity, load.name));
  }
  return matrix;
}

Spectrum solve_buckling(Structure& structure, const Results& statics, const BucklingRequest& request) {
  const Model& model = structure.model();
  const Log::Timer timer(structure.log(), Phase::eigen);
  const Prestress growing{model, statics.layout, request.load, statics.state(request.load)};
  Spectrum spectrum = growing.empty_spectrum();
  std::optional<sparse::BlockMatrix> preloaded;
  if (request.fixed) {
    preloaded = preloaded_stiffness(structure, statics, *request.fixed, activity_of(spectrum));
  } else {
    structure.factorise_stiffness();
  }
  find_modes(structure, preloaded ? *preloaded : structure.stiffness(), growing.softening(structure),
             request.modes, spectrum);
  return spectrum;
}

std::vector<Spectrum> lowest_buckling_factors(Structure& structure, const Results& statics,
                                              const std::vector<Combination>& loadings) {
  const Log::Timer timer(structure.log(), Phase::eigen);
  std::vector<int> heaviest_first(loadings.size());
  std::iota(heaviest_first.begin(), heaviest_first.end(), 0);
  std::ranges::stable_sort(heaviest_first, std::greater(), [&](int l) {
    double size = 0;
    for (const auto& [load_case, factor] : loadings[l].terms)
      size -= factor * statics.cases[load_case].applied[2];
    return size;
  });
  std::vector<Spectrum> spectra(loadings.size());
  std::vector<Eigen::VectorXd> shapes;
  double lowest = std::numeric_limits<double>::infinity();
  for (const int l : heaviest_first) {
    const Prestress growing{structure.model(), statics.layout, loadings[l], statics.state(loadings[l])};
    Spectrum& spectrum = spectra[l] = growing.empty_spectrum();
    const sparse::BlockMatrix softening = growing.softening(structure);
    // Rayleigh's quotient of a known mode is an upper bound, and often a close one.
    double upper = spectrum.searched_to;
    Eigen::VectorXd force(softening.size());
    for (const Eigen::VectorXd& shape : shapes) {
      softening.multiply(shape, force);
      if (shape.dot(force) * upper > 1) upper = 1 / shape.dot(force);
    }
    const auto proves = [&](double bound) {
      if (!(bound > lowest) ||
          !structure.factorise({structure.stiffness(), &softening, -bound}, activity_of(spectrum))
               .positive_definite())
        return false;
      spectrum.searched_to = bound;
      return true;
    };
    if (proves(kCloseBound * upper) ||
        (kLooseBound * upper > kFarFromBuckling && proves(kLooseBound * upper)))
      continue;
    structure.factorise_stiffness();
    const Eigen::MatrixXd found = find_modes(structure, structure.stiffness(), softening, 1, spectrum);
    if (spectrum.modes.empty()) continue;
    lowest = std::min(lowest, spectrum.modes[0].value);
    structure.stiffness().multiply(found, force);
    shapes.emplace_back(found / std::sqrt(found.col(0).dot(force)));
  }
  return spectra;
}

}  // namespace svod
