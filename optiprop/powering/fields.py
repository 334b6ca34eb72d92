"""The glossary of fields: the names by which stages, limits, results and solvers are wired together.

An input's field is declared with that input in `study/schema`, and a result's in `results.py`. This module explains
the others. A line holds one or more names, their unit in brackets, and their meaning.

A name with a colon is made by a rule. Its prefix names a copy of some stages: `lead:` and `barge:` for a convoy's
units, `parent:` for Michalski's hull, `curve:`, `anchor:`, `deep:`, `stopping:` and `idle:` for other conditions.
Or it names a value that belongs to something else, as `margin:` does to a constraint. No code reads a meaning from it.
"""

import re
from typing import NamedTuple


class Meaning(NamedTuple):
    unit: str
    text: str


def _glossary(lines: str) -> dict[str, Meaning]:
    entries = re.findall(r"(?m)^([\w ]+) \[(.*?)\] (.*)", lines)
    return {name: Meaning(unit, text) for names, unit, text in entries for name in names.split()}


# Inputs that follow from a study's words and counts.
DERIVED = _glossary("""
trim [m] draught aft less draught forward
further_wing_shafts [] those beside the centreline beyond two, for their drag
written_length written_beam written_design_draught [m] of the design whose weight is stated
written_lightship [kg] that weight
written_machinery_weight [kg] what of it is machinery
barges_abreast barges_in_line barges_alongside [] the formation
formation_factor [] Howe's F
count blades [] numbers of propellers and of blades
span_in_diameters [] of all propellers side by side, with their nozzles
series_min_pitch series_max_pitch series_min_area series_max_area [] what the series was tested on
generator_total [] the rating of all sets, in multiples of the largest set's
generator_steps [] a table: the number of ways to run them, their ratings in those multiples, and their sets
engine_curve fuel_table [] tables of the maker's limit curve and fuel rates, laid out as `makers_data.py` says
volume_curve waterplane_curve midship_curve side_curve [] tables of a hull, laid out as `hull_curves.py` says
lcb_curve transom_curve entrance_curve [] likewise
hull_table_start hull_table_end [m] the draughts between which those tables are known
min_matched_speed [] the least that a stock gear may give
curve_start curve_end [1/s] the ends of that limit curve
heating_value [Nm/kg] of the fuel
emission_stage [] its place among TNO's
operation_speed [m/s] as `operation.speed` asks, where `stated_speed` may differ by leg
follows_gauge [] 1 for a leg whose depth does
resistance_curve [] a table: the number of points, their speeds and their resistances
min_pitch_ratio max_pitch_ratio min_area_ratio max_area_ratio [] limits, where the series' range is kept
min_measured_advance max_measured_advance [] the range of J of a measured curve
price_factor price_is_borrowed [] on the stated price for the fuel in use, and 1 if that is another fuel
""")

# What stages write.
COMPUTED = _glossary("""
draught draught_fore draught_aft [m] as sailed
block midship waterplane prismatic [] form coefficients at that draught
volume [m3] displaced
displacement payload [kg] at that draught
least_payload [kg] the limit on it, which is 0 in ballast
empty_mass [kg] the lightship with its battery
hull_weight machinery_weight known_hull_weight [kg] of the design and the known ship
design_volume [m3] at the design draught
empty_draught [m] of the empty ship
midship_area wetted_surface transom_area [m2] at that draught
estimated_surface estimated_design_surface [m2] Holtrop's, where a wetted surface is stated
off_hull_table [] how far the draught lies outside the hull's table
surface_factor [] stated over estimated wetted surface
squared_diameter [m2] taken as the appendage area of a centre shaft's rudder
transom_breadth bulb_height run_length [m] details of the hull
holtrop_surface holtrop_design_surface [m2] before our limit
walled_midship holtrop_bulb_factor [] C_M and c2 before our limits
held_prismatic held_waterplane eased_prismatic [] held at the prismatic limit, and levelled off beyond it
held_lcb [%] held clear of Holtrop's poles
excess_prismatic run_shortening [] beyond that limit
added_entrance held_entrance [deg] what that excess adds to the entrance angle, and the angle for c1
wave_continuation [] the factor on c1 from there
form_factor form_factor_1984 [] 1 + k1, by the chosen version and by that of 1984
bulb_wave_factor correlation_allowance length_allowance [] Holtrop's c2, C_A, and what of C_A knows no draught
length_to_beam beam_to_draught length_to_draught [] proportions
share_of_slenderness_limit share_of_design_draught [] for flags

barges share_of_a_barge [] their number, and its inverse
equivalent_length mean_draught [m] of a convoy taken as one hull
lead_share mean_depth_ratio [] the lead's share of that hull's L B T, and its h/T
section_area [m2] the greatest of a convoy
least_lead_draught [m] at which the pusher or motor ship can sail
lead_ballast unit_payload [kg] what only immerses a motor ship's propellers, and the least payload of any unit
empty_barge batteries_of_a_barge [kg] with its share of a battery, and that share
howe_resistance [N] by Howe's formula
howe_guarded [m] for a flag

speed [m/s] through the water
flow_speed [m/s] past the hull, with what the banks add
depth_froude flow_depth_froude [] of those two speeds
depth_ratio blockage [] h/T, and midship area over the channel's section
open_width [m] beyond which water counts as open
schijf_speed limit_speed channel_limit_speed [m/s] Schijf's limit: as computed, infinite in open water, as a result
critical_speed [m/s] Römisch's
return_current [m/s] beside the ship in a channel
drawdown [m] of the water beside it
share_of_width share_of_open_width share_of_limit_speed [] for flags and limits
squat open_squat channel_squat clearance [m] sinkage under way, and the water left under the keel

reynolds friction_coefficient [] on the length
friction_increase [] what the bed adds to that coefficient
friction_resistance form_resistance correlation_resistance bottom_resistance [N] viscous terms
appendage_resistance bulb_resistance transom_resistance wave_resistance [N] other terms
wave_speed [m/s] at which deep water makes the same waves
wave_speed_factor wave_froude [] Karpov's alpha**, and the Froude number of that speed
wave_beam wave_draught [m] of the hull whose wave coefficients are taken
wave_volume [m3] of that hull
wave_scale [N] the factor common to Holtrop's wave formulas
wave_c1 wave_m1 wave_c15 wave_lambda wave_c17 wave_m3 wave_bridge [] their coefficients
sinkage_factor [] Raven's, on the sum
sinkage [m] behind that factor
summed_resistance predicted_resistance [N] before and after that factor
share_of_froude_range [] for a flag
curve_speed [m/s] the nearest speed on a measured curve
curve_resistance [N] measured there
curve_factor off_curve [] measured over predicted, and how far off that speed is
hull_resistance [N] of the hull, as on trial
slope_resistance margin_resistance [N] what the river's slope and the service margin add
resistance propelled_resistance [N] the total, and the same but never negative

baseline_speed [m/s] at which Holtrop's deep-water w and t are taken
baseline_reynolds baseline_friction baseline_viscous [] at that speed
baseline_wake baseline_deduction uncapped_wake [] those w and t
viscous_coefficient [] Holtrop's C_V at the actual speed
wake_trend deduction_trend wake_scale deduction_scale [] Michalski's F_w, F_t, r and s
deduction_shift [] what the anchored method adds to F_t
formula_wake [] w by a method that knows no depth, before its calibration factor
anchor_depth_froude anchor_depth_ratio [] where w and t were measured
interaction_held distance_to_pole [] for flags
wake_fraction thrust_deduction hull_efficiency rotative_efficiency [] propulsion factors

kt0 kt1 kt2 kt3 kt4 kq0 kq1 kq2 kq3 kq4 [] K_T and K_Q in rising powers of J
model_kt0 model_kq0 drag_difference [] for the scale correction
chord [m] at 0.75 R
disc_loading [W/m2] of an azimuth thruster
greatest_advance parabola_slope parabola_bend [] the J of no thrust, and a first guess at K_T
thrust_share torque_share [] of K_T and K_Q that are left near the surface
power_factor stern_efficiency [] on the power of one propeller in open water, and on its efficiency
power_load full_advance_ratio full_thrust_coefficient [] K_Q/J^3, J and K_T at full power
full_thrust [N] the resistance that full power overcomes
reaching_diameter tips_below_keel deepest_draught [m] with a shaft height or barges: for D/T and the clearance
immersion immersion_needed immersion_gained [m] the draught that counts for D/T: as it is, as needed, and below the keel
propeller_span [m] of all side by side
share_of_beam share_of_member_area [] for a limit and a flag
thrust blade_thrust [N] of one propeller, with and without its nozzle
advance_speed tip_speed [m/s] of a propeller
load idle_load advance_ratio [] K_T/J^2, its value where no thrust is needed, and J
thrust_coefficient torque_coefficient nozzle_thrust_coefficient open_water_efficiency [] at that J
revolutions engine_revolutions [1/s] of propeller and engine
cavitation_pressure [Pa] at the shaft, above the vapour pressure
cavitation_number required_area_ratio available_area_ratio [] sigma, and the area needed and on offer
pitch_outside area_outside [] how far outside the series
diameter_to_draught [] D/T
propeller_draught [m] the least that the limit on D/T allows
effective_power delivered_power brake_power [W] of the whole ship
propulsive_efficiency drive_efficiency [] from each of those to the next
mechanical_efficiency [] from the engine or the motor to the propeller

shared_hotel_load [W] what the main engines carry of it
installed_power full_power [W] of all engines, and what reaches the propellers of it
engine_draw usable_power [W] brake power of one engine or motor at its rating, and what all of them can give
installed_generators [W] of all sets
generator_load set_load running_sets [] share of the rating of all sets and of those running, and their number
supplied_share [] of the motors' rating that the generators can supply
enduring_energy longest_energy [J] for the endurance, and for the longest stretch between charges
unweighed_battery [kg] the battery's mass, where no payload bears it
needed_capacity battery_capacity [J] for that, and installed
engine_load engine_torque speed_share usable_share [] shares of the rated values
matched_speed [] the share of rated speed at which the propeller absorbs rated power at the design point
geared_revolutions [1/s] of the engine with the clutch in, which may be below idle
idle_share idle_margin [] idle speed, and how far above it the engine turns in gear, as shares of rated speed
untilted_resistance [N] of the hull, before `light_draught_factor`
untilted_factor [] on the nominal consumption, before `low_load_factor`
idle_factor factor_in_gear [] on the nominal consumption: in neutral, and under way before that floor
idling_power [W] that would burn as much at the nominal point as the engines do in neutral
curve_rating [W] the limit curve's power at rated speed
available_torque share_of_curve_start [] of rated torque on the limit curve, and for a flag
bollard_demand matched_demand [] of rated power at rated speed: at rest, and at the design point
bollard_torque matched_torque [] of rated torque where those loads meet the limit curve
bollard_revolutions [1/s] of the propellers at rest
bollard_power [W] delivered to them
supplied_power [W] brake power and hotel load
fuel_per_work [kg/Nm] of the fuel in use, at the nominal point
part_load_factor nox_correction pm_correction nox_row [] on the nominal values, and the row of the second
fuel_rate nox_rate pm_rate [kg/s] with the hotel load
fuel_volume_rate [m3/s] of fuel
bollard_kt [] K_T at rest
bollard_pull astern_pull [N] of all propellers
abreast [] units side by side, for the stopping rule
deepest_load [m] the greater of the draughts stated for the two directions
astern_resistance [N] at the speed astern that the rule for still water asks for
stopping_volume [m3] displaced by the ship that must stop
stopping_distance stopping_with_margin [m] as calculated, and with the margin

ground_speed [m/s] over the ground
share_of_speed_limit [] of the leg's limit
sailing_time time [s] under way, and with waits and any charging
price_of_energy [EUR/kg] of the fuel, without the carbon price
energy_cost carbon_cost time_cost engine_investment yearly_charge [EUR] parts of the cost, and the charges' sum a year
battery_rate [] the share of its price that a battery costs a year
priced_power [W] of the engines, motors and generators together
sailing_and_waiting [s] without that charging
progress_speed [m/s] over the ground, with the time at the charger counted in
energy [J] of a leg
fuel co2 co2e nox pm cargo [kg] of a leg
fuel_volume [m3] of a leg
co2e_factor [] kg per kg of fuel
price_of_fuel [EUR/kg] of the fuel in use
whole_time_price [EUR/s] with the engines
cost [EUR] of a leg
transport [kg m] of a leg
violation [] how far all constraints are violated
""")

# What the steps of a voyage give to the chain.
SOLVED = _glossary("""
outbound carries_cargo [] 1 for a leg on the way out, and for one with cargo
is_recharged [] 1 for a leg whose energy is charged again during the voyage
voyage_time [s] at the level for which the timetable holds
set_pitch [] P/D of a controllable propeller on each leg
steady_power [W] the one power that a plan is compared with
planned_progress [m/s] the `progress_speed` that a plan asks for
battery_aboard [kg] what the empty draught allows for the battery
trial_speed [m/s] that the engines give on trial
match_revolutions [1/s] at which the propellers absorb rated power at the design point
match_area_ratio [] that cavitation asks for there
""")

# The inputs that describe a convoy's pusher or motor ship alone.
OF_THE_LEAD = frozenset(
    """length beam design_draught design_block design_displacement design_midship design_waterplane
    design_wetted_surface design_transom_area appendage_area bulb_area stated_bulb_height lcb entrance_angle
    lightship""".split()  # noqa: SIM905
)
# The one hull on which a convoy's resistance and squat are taken.
AS_ONE_HULL = {"length": "equivalent_length", "draught": "mean_draught"}
