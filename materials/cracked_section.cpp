#include "materials/cracked_section.hpp"

#include <algorithm>

#include "core/geometry.hpp"

namespace svod {
namespace {

/// The stiffness left in a section that is cracked or yielding throughout, against its uncracked stiffness.
constexpr double kResidualStiffness = 1e-9;
/// The out-of-balance force, against the whole force, at which the iteration ends.
constexpr double kTolerance = 1e-5;
constexpr int kMostSteps = 600;

struct Uniaxial {
  double stress, tangent, energy;
};

Uniaxial evaluate(const BilinearLaw& law, double strain) {
  const double stress = law.stress(strain), elastic = law.modulus * strain;
  return {stress, stress == elastic ? law.modulus : 0, stress * (strain - stress / (2 * law.modulus))};
}

void add_fibres(const std::vector<CrackedSection::Fibre>& fibres, const SectionVector& strains,
                CrackedSection::Response& sum) {
  for (const auto& [pick, area, law] : fibres) {
    const Uniaxial u = evaluate(law, pick.dot(strains));
    if (u.stress == 0 && u.tangent == 0) continue;
    sum.energy += area * u.energy;
    sum.forces += area * u.stress * pick;
    if (u.tangent > 0) sum.tangent.noalias() += (area * u.tangent * pick) * pick.transpose();
  }
}

/// The same for concrete, without branches.
Uniaxial compress(double modulus, double strength, double strain) {
  const double elastic = modulus * strain, crushed = elastic < -strength ? -strength : elastic;
  const double stress = elastic > 0 ? 0 : crushed;
  return {stress, stress == elastic ? modulus : 0, stress * (strain - stress * (0.5 / modulus))};
}

void add_patches(const CrackedSection::Patches& patches, const BilinearLaw& law, const SectionVector& strains,
                 CrackedSection::Response& sum) {
  const double e = strains[0], ky = strains[1], kz = strains[2], modulus = law.modulus,
               strength = law.compression;
  const double *ys = patches.y.data(), *zs = patches.z.data(), *areas = patches.area.data();
  double energy = 0, n = 0, my = 0, mz = 0, k = 0, k_y = 0, k_z = 0, k_yy = 0, k_yz = 0, k_zz = 0;
  const size_t count = patches.area.size();
#pragma omp simd reduction(+ : energy, n, my, mz, k, k_y, k_z, k_yy, k_yz, k_zz)
  for (size_t i = 0; i < count; ++i) {
    const double y = ys[i], z = zs[i];
    const Uniaxial u = compress(modulus, strength, e + z * ky - y * kz);
    const double force = areas[i] * u.stress, stiffness = areas[i] * u.tangent;
    energy += areas[i] * u.energy;
    n += force;
    my += force * z;
    mz -= force * y;
    k += stiffness;
    k_y += stiffness * y;
    k_z += stiffness * z;
    k_yy += stiffness * y * y;
    k_yz += stiffness * y * z;
    k_zz += stiffness * z * z;
  }
  sum.energy += energy;
  sum.forces.head<3>() += Eigen::Vector3d(n, my, mz);
  sum.tangent.topLeftCorner<3, 3>() +=
      (Eigen::Matrix3d() << k, k_z, -k_y, k_z, k_zz, -k_yz, -k_y, -k_yz, k_yy).finished();
}

void add_layers(const CrackedSection::Layers& layers, const BilinearLaw& law, const SectionVector& strains,
                CrackedSection::Response& sum) {
  constexpr int count = CrackedSection::Layers::kCount;
  // For each layer: three stresses, the six entries of its tangent, and its energy.
  Eigen::Matrix<double, count, 10> values;
  const SectionVector e = strains;
  const double modulus = law.modulus, strength = law.compression;
#pragma omp simd
  for (int i = 0; i < count; ++i) {
    const double z = layers.height[i], e1 = e[0] - z * e[3], e2 = e[1] - z * e[4], g = e[2] - z * e[5];
    const double mean = (e1 + e2) / 2, diameter = std::sqrt(square(e1 - e2) + square(g));
    const bool turned = diameter > 1e-9 * std::abs(mean);
    const double inverse = 1 / (turned ? diameter : 1), c = turned ? (e1 - e2) * inverse : 1,
                 s = turned ? g * inverse : 0;
    const Uniaxial a = compress(modulus, strength * layers.strength[i], mean + diameter / 2),
                   b = compress(modulus, strength * layers.strength[i], mean - diameter / 2);
    // The principal strains are (p, q, r) and (q, p, -r) times the strains, and their shear is (-s, s, c).
    const double p = (1 + c) / 2, q = (1 - c) / 2, r = s / 2;
    const double shear = turned ? (a.stress - b.stress) * inverse / 2 : b.tangent / 2;
    values(i, 0) = a.stress * p + b.stress * q;
    values(i, 1) = a.stress * q + b.stress * p;
    values(i, 2) = (a.stress - b.stress) * r;
    values(i, 3) = a.tangent * p * p + b.tangent * q * q + shear * s * s;
    values(i, 4) = (a.tangent + b.tangent) * p * q - shear * s * s;
    values(i, 5) = (a.tangent * p - b.tangent * q) * r - shear * s * c;
    values(i, 6) = a.tangent * q * q + b.tangent * p * p + shear * s * s;
    values(i, 7) = (a.tangent * q - b.tangent * p) * r + shear * s * c;
    values(i, 8) = (a.tangent + b.tangent) * r * r + shear * c * c;
    values(i, 9) = a.energy + b.energy;
  }
  using Weights = Eigen::Matrix<double, count, 1>;
  const auto stress = [&](const Weights& w) {
    return Eigen::Vector3d(w.dot(values.col(0)), w.dot(values.col(1)), w.dot(values.col(2)));
  };
  const auto tangent = [&](const Weights& w) {
    const double t12 = w.dot(values.col(4)), t13 = w.dot(values.col(5)), t23 = w.dot(values.col(7));
    return (Eigen::Matrix3d() << w.dot(values.col(3)), t12, t13, t12, w.dot(values.col(6)), t23, t13, t23,
            w.dot(values.col(8)))
        .finished();
  };
  const Weights area = layers.thickness, arm = -layers.height * layers.thickness,
                inertia = layers.height.square() * layers.thickness;
  const Eigen::Matrix3d coupling = tangent(arm);
  sum.energy += area.dot(values.col(9));
  sum.forces.head<3>() += stress(area);
  sum.forces.tail<3>() += stress(arm);
  sum.tangent.topLeftCorner<3, 3>() += tangent(area);
  sum.tangent.topRightCorner<3, 3>() += coupling;
  sum.tangent.bottomLeftCorner<3, 3>() += coupling;
  sum.tangent.bottomRightCorner<3, 3>() += tangent(inertia);
}

/// L D L' of a positive definite matrix, unrolled. Eigen's own is several times slower at this size.
class SmallLdlt {
 public:
  explicit SmallLdlt(const SectionMatrix& matrix) : l_(matrix) {
#pragma GCC unroll 6
    for (int j = 0; j < 6; ++j) {
      inverse_[j] = 1 / l_(j, j);
#pragma GCC unroll 5
      for (int k = j + 1; k < 6; ++k) {
        const double multiple = l_(k, j) * inverse_[j];
#pragma GCC unroll 5
        for (int i = k; i < 6; ++i) l_(i, k) -= multiple * l_(i, j);
        l_(k, j) = multiple;
      }
    }
  }

  [[nodiscard]] SectionVector solve(SectionVector x) const {
#pragma GCC unroll 6
    for (int j = 0; j < 6; ++j) {
#pragma GCC unroll 5
      for (int i = j + 1; i < 6; ++i) x[i] -= l_(i, j) * x[j];
    }
#pragma GCC unroll 6
    for (int j = 5; j >= 0; --j) {
      x[j] *= inverse_[j];
#pragma GCC unroll 5
      for (int i = 5; i > j; --i) x[j] -= l_(i, j) * x[i];
    }
    return x;
  }

 private:
  SectionMatrix l_;
  SectionVector inverse_;
};

/// Minimises the potential energy, which is convex, by Newton's method with a damping that grows when a step
/// fails. With `keep_work` the load is a multiple of `load`, found so that its work on the strains stays as
/// it is.
std::optional<double> minimise(const CrackedSection& section, const SectionVector& load, bool keep_work,
                               SectionVector& strains) {
  const SectionVector& unit = section.unit_strain;
  const SectionVector metric = section.axial_stiffness * unit.cwiseAbs2().cwiseInverse();
  const SectionVector scaled_load = load.cwiseProduct(unit);
  CrackedSection::Response now = section.respond(strains);
  double damping = 0;
  for (int step = 0; step < kMostSteps; ++step) {
    const double factor =
        keep_work ? now.forces.cwiseProduct(unit).dot(scaled_load) / scaled_load.squaredNorm() : 1;
    const SectionVector residual = factor * load - now.forces;
    if (residual.cwiseProduct(unit).norm() <= kTolerance * std::abs(factor) * scaled_load.norm())
      return factor;
    const SmallLdlt tangent(now.tangent + SectionMatrix(damping * metric.asDiagonal()));
    SectionVector change = tangent.solve(residual);
    if (keep_work) {
      const SectionVector along = tangent.solve(load);
      change -= load.dot(change) / load.dot(along) * along;
    }
    const CrackedSection::Response next = section.respond(strains + change);
    const double gain = now.energy + factor * load.dot(change) - next.energy;
    // By convexity a step also descends if the slope at its end is still downhill, which round-off hides
    // less.
    if (gain > 0.05 * residual.dot(change) || (factor * load - next.forces).dot(change) > 0) {
      strains += change;
      now = next;
      damping /= 5;
      if (!keep_work && strains.cwiseQuotient(unit).norm() > 1) return std::nullopt;
    } else {
      damping = std::max(8 * damping, 100 * kResidualStiffness);
    }
  }
  return std::nullopt;
}

}  // namespace

CrackedSection::Layers::Layers(double plate) : strength(Values::Ones()) {
  static const std::vector<double> borders = graded_slices(kCount);
  const Eigen::Map<const Values> below(borders.data()), above(borders.data() + 1);
  height = plate * (below + above) / 2;
  thickness = plate * (above - below);
}

CrackedSection::Response CrackedSection::respond(const SectionVector& strains) const {
  const SectionVector residual =
      kResidualStiffness * axial_stiffness * unit_strain.cwiseAbs2().cwiseInverse();
  Response sum{strains.cwiseAbs2().dot(residual) / 2, residual.cwiseProduct(strains), residual.asDiagonal()};
  add_fibres(bars, strains, sum);
  if (patches != nullptr) add_patches(*patches, concrete, strains, sum);
  if (layers) add_layers(*layers, concrete, strains, sum);
  return sum;
}

std::optional<SectionVector> CrackedSection::strains_under(const SectionVector& forces) const {
  SectionVector strains = SectionVector::Zero();
  if (!minimise(*this, forces, false, strains)) return std::nullopt;
  return strains;
}

std::optional<double> CrackedSection::balance(const SectionVector& direction, SectionVector& strains) const {
  return minimise(*this, direction, true, strains);
}

std::vector<double> graded_slices(int count) {
  std::vector<double> borders(count + 1);
  for (int k = 0; k <= count; ++k) borders[k] = -std::cos(kPi * k / count) / 2;
  return borders;
}

}  // namespace svod
