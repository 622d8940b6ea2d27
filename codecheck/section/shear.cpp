#include "codecheck/section/shear.hpp"

#include <algorithm>

namespace svod {
namespace {

/// `demand` over `capacity`, where a demand of the size of round-off needs no capacity.
double share_of(double demand, double capacity, double scale) {
  return std::abs(demand) < 1e-7 * scale ? 0 : Comparison{std::abs(demand), capacity}.utilisation();
}

/// The effective depth for the sign of the moment. Within that depth of a point of no moment, as at a simple
/// support, the inclined crack runs to the larger one.
double shear_depth(double if_positive, double if_negative, double moment, double shear) {
  const double larger = std::max(if_positive, if_negative);
  return std::abs(moment) <= std::abs(shear) * larger ? larger : moment > 0 ? if_positive : if_negative;
}

/// The sides of the tube through the corner bars; a side is zero unless there are bars at both of its ends.
std::array<double, 2> tube(const MemberSection& section) {
  const Rectangle &web = section.outline().web().extent, &cage = section.cage();
  const auto side = [](double low, double high, double middle) {
    return low < middle && middle < high ? high - low : 0;
  };
  return {side(cage.y0, cage.y1, (web.y0 + web.y1) / 2), side(cage.z0, cage.z1, (web.z0 + web.z1) / 2)};
}

double torsion_capacity(const SectionRules& rules, const MemberSection& section, const Links& links, double N,
                        double gamma_b, Trace& trace) {
  const auto& [web, wall_y, wall_z] = section.outline().web();
  const double Rb = gamma_b * section.concrete().Rb, Rbt = gamma_b * section.concrete().Rbt;
  const double b = web.y1 - web.y0, h = web.z1 - web.z0, thin = std::min(b, h), wide = std::max(b, h);
  const auto [y, z] = tube(section);
  const double core = trace("A0", y * z, dim::kArea, "model", "area within the corner bars");
  double modulus = square(thin) * wide / (3 + 1.8 * thin / wide), strut = 0.1 * Rb * square(thin) * wide;
  if (wall_y > 0) {
    modulus = std::min(modulus, 2 * (b - wall_y) * (h - wall_z) * std::min(wall_y, wall_z));
    strut = std::min(strut, 0.3 * Rb * modulus);
  }
  const double plain =
      0.5 * std::clamp(1 - N / (2 * Rbt * section.outline().area()), 0.0, 1.0) * Rbt * modulus;
  const double truss =
      links.spacing <= std::min(y, z) ? 2 * core * links.Rsw * links.leg_area / links.spacing : 0;
  return trace("T_u", std::min(strut, std::max(plain, truss)), dim::kMoment, rules.ids.shear,
               "2 A0 Rsw Asw1 / s, or the torque at a shear stress of 0.5 Rbt; at most 0.1 Rb b^2 h");
}

}  // namespace

Comparison plate_shear(const SectionRules& rules, const PlateSection& section, const Resultants& forces,
                       double gamma_b, Trace& trace) {
  const double h = trace("h", section.thickness(), dim::kLength, "model", "thickness");
  const double Rbt = trace("Rbt", gamma_b * section.concrete().Rbt, dim::kStress, rules.ids.materials,
                           "design tensile strength, with its working factor");
  const auto [c, s] = section.first_bars();
  const Resultants r = forces.turned(c, s);
  const Tensor2 along_x{c * c, s * s, c * s};
  double sum = 0;
  for (const bool first : {true, false}) {
    const char* axis = first ? "x" : "y";
    const Tensor2 direction = first ? along_x : along_x.across();
    const double Q = trace({"Q", axis}, first ? r.Q1 : r.Q2, dim::kLineForce, "FE",
                           first ? "shear along the first bars" : "shear across them");
    const double N = trace({"N", axis}, first ? r.N.xx : r.N.yy, dim::kLineForce, "FE", "membrane force");
    const double h0 = trace({"h0", axis},
                            shear_depth(section.effective_depth(direction, 0),
                                        section.effective_depth(direction, 1), first ? r.M.xx : r.M.yy, Q),
                            dim::kLength, "model", "effective depth");
    sum += share_of(Q,
                    rules.plate_shear_capacity(
                        {section.concrete(), gamma_b, 1, h0, N, h, 0, 0, first ? "_x" : "_y"}, trace),
                    Rbt * h);
  }
  return {trace("sum", sum, dim::kNone, rules.ids.shear, "Qx / Q_u_x + Qy / Q_u_y"), 1, dim::kNone};
}

Comparison punching(const SectionRules& rules, const PlateSection& section, const PunchingInput& in,
                    double gamma_b, Trace& trace) {
  const char* id = rules.ids.shear;
  const double F = trace("F", std::abs(in.force), dim::kForce, "FE", "force across the plate");
  const double M = trace("M", std::abs(in.moment), dim::kMoment, "FE", "moment that is passed with it");
  const double Rbt =
      trace("Rbt", rules.punching_factor(section.concrete()) * gamma_b * section.concrete().Rbt, dim::kStress,
            rules.ids.materials, "design tensile strength, with its working factors");
  const auto [c, s] = section.first_bars();
  const Tensor2 x{c * c, s * s, c * s};
  const auto mean_depth = [&](int face) {
    return (section.effective_depth(x, face) + section.effective_depth(x.across(), face)) / 2;
  };
  // A large moment stretches both faces.
  const bool one_face = M < F * (std::ranges::min(in.sides) + section.thickness()) / 3;
  const double h0 =
      trace("h0", one_face ? mean_depth(in.force > 0 ? 1 : 0) : std::min(mean_depth(0), mean_depth(1)),
            dim::kLength, "model", "effective depth");
  const double a =
      trace("a", std::ranges::min(in.sides), dim::kLength, "model", "shorter side of the bearing") + h0;
  const double b = trace("b", std::ranges::max(in.sides), dim::kLength, "model", "longer side") + h0;
  // Near an edge, a perimeter that runs out to it is the shorter.
  const EdgeDistances& e = in.edges;
  const double open =
      std::min({a + b + 2 * e.nearest, (a + b) / 2 + e.nearest + e.beside, 2 * (e.nearest + e.opposite)});
  const double share = std::min({in.share, open / (2 * (a + b)), 1.0});
  const double u = trace("u", 2 * (a + b) * share, dim::kLength, id,
                         "perimeter at h0 / 2 from it, as far as there is plate");
  // The turn of the bearing is not known, so the modulus is that of the perimeter about its longer axis. At
  // an edge or a corner it falls faster than the length; the power covers both.
  const double W = trace("W", a * (a / 3 + b) * std::pow(share, 2.25), dim::kArea, id, "its section modulus");
  const double F_u = trace("F_u", Rbt * u * h0, dim::kForce, id, "Rbt u h0");
  const double beta = trace("beta", std::min(2 - share, 1.5), dim::kNone, id,
                            "for the eccentricity of F about an open perimeter");
  return {trace("F_eq", beta * F + M / 2 * u / W, dim::kForce, id,
                "beta F + M u / (2 W); bending takes the other half of M"),
          F_u, dim::kForce};
}

Comparison beam_shear(const SectionRules& rules, const MemberSection& section, const Links& links,
                      const Six& forces, double gamma_b, Trace& trace) {
  const auto& [web, wall_y, wall_z] = section.outline().web();
  const Rectangle& cage = section.cage();
  trace("Rb", gamma_b * section.concrete().Rb, dim::kStress, rules.ids.materials,
        "design strength, with its working factor");
  const double Rbt = trace("Rbt", gamma_b * section.concrete().Rbt, dim::kStress, rules.ids.materials,
                           "the same in tension");
  const double area = section.outline().area(), N = trace("N", forces[0], dim::kForce, "FE", "axial force");
  double sum = 0;
  for (const bool along_z : {true, false}) {
    const char* axis = along_z ? "z" : "y";
    const double V = trace({"V", axis}, forces[along_z ? 2 : 1], dim::kForce, "FE", "shear force");
    const double solid = along_z ? web.y1 - web.y0 : web.z1 - web.z0;
    const double b = trace({"b", axis}, wall_y > 0 ? 2 * (along_z ? wall_y : wall_z) : solid, dim::kLength,
                           "model", "width of the web");
    const double h0 =
        trace({"h0", axis},
              along_z ? shear_depth(section.effective_depth(1), section.effective_depth(0), forces[4], V)
                      : shear_depth(cage.y1 - web.y0, web.y1 - cage.y0, -forces[5], V),
              dim::kLength, "model", "effective depth");
    const double qsw = links.Rsw * links.leg_area / links.spacing * (along_z ? links.legs : 2);
    sum += share_of(
        V,
        rules.beam_shear_capacity(
            {section.concrete(), gamma_b, b, h0, N, area, qsw, links.spacing, along_z ? "_z" : "_y"}, trace),
        Rbt * area);
  }
  const double T = trace("T", forces[3], dim::kMoment, "FE", "torque");
  sum +=
      share_of(T, torsion_capacity(rules, section, links, N, gamma_b, trace), Rbt * area * std::sqrt(area));
  return {trace("sum", sum, dim::kNone, rules.ids.shear, "Vz / V_u_z + Vy / V_u_y + T / T_u"), 1, dim::kNone,
          sum > 1 && N >= 2 * Rbt * area
              ? "under this tension the concrete takes little or no shear, so stirrups must take it"
              : ""};
}

double torsion_pull(const SectionRules& rules, const MemberSection& section, double torque, Trace& trace) {
  const auto [y, z] = tube(section);
  return trace("N_T", y * z > 0 ? std::abs(torque) * (y + z) / (y * z) : 0, dim::kForce, rules.ids.shear,
               "tension from torsion, T u / (2 A0), added to N");
}

}  // namespace svod
