// The checks that the choice of bars must satisfy. The clauses apply them to the model's sections, and the
// design to trial ones.

#pragma once

#include "codecheck/section/from_model.hpp"
#include "codecheck/section/normal_strength.hpp"
#include "codecheck/section/shear.hpp"
#include "model/flange.hpp"

namespace svod {

/// What gives a compressed section its effective length in one situation.
Slenderness plate_slenderness(const Context& context, const Situation& situation, int point);
Slenderness member_slenderness(const Situation& situation, bool in_shell);

/// Over `Context::strength`. `flanges` finds the shell of a rib that has a `flange_width`.
Judge plate_strength_judge(const Context& context, SharedPlate plate, int point);
Judge member_strength_judge(const Context& context, const Flanges& flanges,
                            std::shared_ptr<const Member> member);
Judge member_shear_judge(const Context& context, std::shared_ptr<const Member> member, const Links& links);

/// Over `Context::service`.
Judge plate_crack_judge(const Context& context, const Zone& zone, SharedPlate plate);
Judge member_crack_judge(const Context& context, std::shared_ptr<const Member> member);

Links links_of(const Model& model, const std::optional<Stirrups>& stirrups);

/// The least area of all bars, over b h0, that the base code asks for: in a direction of a plate, given as d
/// * d, or along a member.
double least_plate_ratio(const Context& context, const PlateSection& plate, int point,
                         const Tensor2& direction);
double least_member_ratio(const Context& context, const Member& member);

}  // namespace svod
