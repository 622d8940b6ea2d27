#include "codecheck/section/strength_bounds.hpp"

#include <Eigen/LU>
#include <algorithm>

#include "codecheck/section/normal_strength.hpp"

namespace svod {
namespace {

constexpr double kNoBound = 1e6;

/// The bounds are states of plastic equilibrium. A section may reach a limit of strain first, while some bars
/// are still elastic. Among 300 000 random sections and forces that cost at most a factor of 1.27, and 2.07
/// with a tendon or steel without a plateau.
double margin_of(const RcSection& section) {
  const auto yields_early = [](const RcSection::Bar& bar) {
    return bar.steel->steel.value().plateau && bar.prestress == 0;
  };
  return std::ranges::all_of(section.bars(), yields_early) ? 1.4 : 2.5;
}

}  // namespace

SandwichBound::SandwichBound(const PlateSection& section) : margin_(margin_of(section)) {
  const double h = section.thickness();
  depth_ << 0.04, 0.08, 0.13, 0.19, 0.26, 0.34, 0.42, 0.5;
  depth_ *= h;
  lever_ = h - depth_;
  for (int face = 0; face < 2; ++face) {
    const double floor = 1e-9 * (section.yield_forces().major() + section.concrete().Rb * h * 1e-3);
    Face& sum = faces_[face] = {Depths::Constant(floor), Depths::Constant(floor), Depths::Zero()};
    Face& prying = prying_[face] = {Depths::Zero(), Depths::Zero(), Depths::Zero()};
    for (size_t i = 0; i < section.layers().size(); ++i) {
      const RcSection::Bar& bar = section.bars()[i];
      const Steel& steel = bar.steel->steel.value();
      const double toward = (face == 0 ? -1 : 1) * section.layers()[i].height;
      // A bar yields only if it lies far enough from the compression at the other face.
      const double yield = steel.Rs / bar.steel->E + (steel.plateau ? 0 : 0.002);
      const Depths stressed = (0.0035 * ((h / 2 + toward) / (0.8 * depth_) - 1) / yield).max(0).min(1);
      const Depths share = 0.5 + toward / lever_;
      const auto add = [&](Face& tensor, const Depths& part) {
        const Depths force = bar.area * steel.Rs * part;
        tensor = {tensor.xx + force * bar.pick[0], tensor.yy + force * bar.pick[1],
                  tensor.xy + force * bar.pick[2]};
      };
      add(sum, stressed * share.max(0));
      add(prying, share.min(0));
    }
  }
}

double SandwichBound::operator()(const SectionVector& forces, double Rb) const {
  std::array<Face, 2> acting;
  Depths steel = Depths::Zero();  // the share of their strength that the bars need
  for (int face = 0; face < 2; ++face) {
    const Depths arm = (face == 0 ? 1 : -1) / lever_;
    const Face& n = acting[face] = {forces[0] / 2 + forces[3] * arm, forces[1] / 2 + forces[4] * arm,
                                    forces[2] / 2 + forces[5] * arm};
    const Face& y = faces_[face];
    // The larger root of det(u y - n) = 0.
    const Depths a = y.xx * y.yy - y.xy.square(), b = (n.xx * y.yy + n.yy * y.xx) / 2 - n.xy * y.xy,
                 c = n.xx * n.yy - n.xy.square();
    steel = steel.max((b + (b.square() - a * c).max(0).sqrt()) / a);
  }
  Depths concrete = Depths::Zero();
  for (int face = 0; face < 2; ++face) {
    const Face &n = acting[face], &y = faces_[face], &p = prying_[face];
    const Depths xx = steel * (y.xx + p.xx) - n.xx, yy = steel * (y.yy + p.yy) - n.yy,
                 xy = steel * (y.xy + p.xy) - n.xy;
    const Depths mean = (xx + yy) / 2, radius = (((xx - yy) / 2).square() + xy.square()).sqrt();
    // A sheet that the prying would leave in tension is no state at all.
    const Depths tension = (radius - mean - 1e-6 * steel * (y.xx + y.yy) - 1e-9 * radius).max(0);
    concrete = concrete.max(mean + radius + 1e12 * tension);
  }
  const double bound = margin_ * steel.max(concrete / (kSoftenedStrength * Rb * depth_)).minCoeff();
  return bound < kNoBound ? bound : kNoBound;
}

HullBound::HullBound(const MemberSection& section, const ConcreteDiagram& diagram)
    : margin_(margin_of(section)) {
  constexpr int directions = 16;
  // The least strain of the concrete over the difference between its greatest and least.
  constexpr std::array least{0.5, 0.0, -0.03, -0.07, -0.13, -0.2, -0.3, -0.42, -0.55, -0.7, -0.9, -1.1, -1.6};
  const CrackedSection law = design_section(section, diagram);
  scale_ = law.unit_strain.head<3>() / (diagram.Rb * section.outline().area());
  points_.resize(directions * least.size() + 2, 3);
  int row = 0;
  const auto add = [&](const SectionVector& strains) {
    points_.row(row++) =
        law.respond(strains / strain_share(section, diagram, strains)).forces.head<3>().cwiseProduct(scale_);
  };
  add(SectionVector::Unit(0));
  add(-SectionVector::Unit(0));
  for (int k = 0; k < directions; ++k) {
    const double angle = 2 * kPi * k / directions;
    SectionVector strains{0, std::cos(angle) * law.unit_strain[1], std::sin(angle) * law.unit_strain[2], 0, 0,
                          0};
    const RcSection::ConcreteStrain bent = section.concrete_strain(strains);
    for (const double share : least) {
      strains[0] = share * (bent.most_stretched - bent.most_compressed) - bent.most_compressed;
      add(strains);
    }
  }
}

/// The least sum of weights that makes the forces from the points: a linear programme, by the simplex method.
double HullBound::operator()(const SectionVector& forces) {
  const Eigen::Vector3d target = forces.head<3>().cwiseProduct(scale_);
  Eigen::Vector3d weights = inverse_ * target;
  if (weights.minCoeff() > 0) return margin_ * weights.sum();
  // It starts from points so near the origin that any section has them, and that no good answer keeps.
  inverse_ = target.unaryExpr([](double f) { return f < 0 ? -1e7 : 1e7; }).asDiagonal();
  weights = inverse_ * target;
  for (int step = 0; step < 50; ++step) {
    Eigen::Index entering = 0;
    if (points_.lazyProduct(Eigen::Vector3d(inverse_.colwise().sum())).maxCoeff(&entering) < 1 + 1e-6) break;
    const Eigen::Vector3d column = inverse_ * points_.row(entering).transpose();
    int leaving = -1;
    for (int i = 0; i < 3; ++i) {
      if (column[i] > 1e-9 * column.maxCoeff() &&
          (leaving < 0 || weights[i] * column[leaving] < weights[leaving] * column[i]))
        leaving = i;
    }
    const Eigen::RowVector3d pivot = inverse_.row(leaving) / column[leaving];
    inverse_ -= column * pivot;
    inverse_.row(leaving) = pivot;
    weights = (inverse_ * target).cwiseMax(0);
  }
  const double bound = margin_ * weights.sum();
  return bound < kNoBound ? bound : kNoBound;
}

}  // namespace svod
