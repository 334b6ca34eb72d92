"""The glossary of fields: the names by which stages, limits, results and solvers are wired together.

A line holds one or more names, their unit in brackets, and their meaning. A name with a colon is made
from these by a rule: `parent:length` is a field of a variant, and `margin:...` belongs to a limit.
A test holds every chain and every solver to this list.
"""

import re
from typing import NamedTuple


class Meaning(NamedTuple):
    unit: str
    text: str


def _glossary(lines: str) -> dict[str, Meaning]:
    entries = re.findall(r"(?m)^([\w ]+) \[(.*?)\] (.*)", lines)
    return {name: Meaning(unit, text) for names, unit, text in entries for name in names.split()}


# What a study states. A stage or a solver supplies some of these where it does not.
STATED = _glossary("""
length beam design_draught [m] main dimensions
design_block design_midship design_waterplane [] form coefficients at the design draught
design_displacement lightship [kg] masses
design_wetted_surface design_transom_area [m2] at the design draught
appendage_area bulb_area [m2] wetted area of the appendages, and section of the bulb
lcb [%] centre of buoyancy forward of the middle, over the length
entrance_angle [deg] half angle of entrance
stern_shape appendage_factor thruster_coefficient [] Holtrop's C_stern, 1 + k2 and C_BTO
stated_bulb_height thruster_diameter roughness [m] details of the hull
trim [m] draught aft less draught forward
tunnel_loss [] the share of power that the stern costs
has_tunnel [] present for a tunnel stern
further_wing_shafts [] those beside the centreline beyond two, for their drag
written_length written_beam written_design_draught [m] of the design whose weight is stated
written_lightship [kg] that weight
written_machinery_weight [kg] what of it is machinery

barge_length barge_beam barge_draught [m] main dimensions of one barge
barge_block [] its block coefficient
barge_lightship [kg] its weight
barges_abreast barges_in_line barges_alongside [] the formation
lead_draught [m] of the pusher or motor ship, as sailed
formation_factor pusher_drag bottom_gain [] Howe's F, and our two fitted constants

count blades [] numbers of propellers and of blades
span_in_diameters [] of all propellers side by side, with their nozzles
astern_thrust [N/W] pull astern over rated power
diameter shaft_height [m] of a propeller, and of its shaft above the keel
pitch_ratio area_ratio [] P/D and Ae/A0
pitch_control_loss [] the share of the efficiency that controllable pitch costs
max_disc_loading [W/m2] of an azimuth thruster
series_min_pitch series_max_pitch series_min_area series_max_area [] what the series was tested on

engine_power hotel_load [W] rating of one engine, and the ship's own needs
rated_revolutions [1/s] of the engine
gear_ratio [] engine over propeller
reversing_time [s] from ahead to astern
match_draught match_depth [m] of the design point
rpm_margin [] below rated speed there
torque_limit [] greatest torque over rated torque
specific_consumption [kg/Nm] nominal
shaft_efficiency gearbox_efficiency azimuth_efficiency electric_efficiency [] of each link of the drive
generator_power [W] rating of the largest set
generator_total [] that of all sets, in multiples of it
generator_steps [] a table: the number of ways to run them, their ratings in those multiples, and their sets
stated_capacity [Nm] of the battery
battery_share reserve [] usable, and added to the energy between charges
battery_mass [kg] of the battery
energy_density [Nm/kg] its capacity over that
endurance [s] between charges, without a route
grid_co2e [kg/Nm] of the electricity
co2_factor [] kg of CO2 per kg of fuel
heating_value [Nm/kg] of the fuel
fuel_density [kg/m3] of the fuel
well_to_wake [kg/Nm] CO2e over the fuel's heat
fuel_cell_efficiency [] power over that heat
emission_stage [] its place among TNO's
nox_factor pm_factor [kg/Nm] at the nominal point

stated_draught return_draught [m] on the way out and back, where the water allows it
return_at_least_draught [] present if the ship returns as light as it can
stated_speed min_speed [m/s] through the water
stated_power [W] brake power of the whole ship
arrival_time port_time time_per_year [s] allowed for the voyage, spent in port after it, and worked in a year
working_share [] of each day
hours_are_stated [] present where that follows from the hours a year
service_margin [] on the hull's resistance
tow_force [N] added to it

depth width leg_length [m] of the waterway; infinite for deep or open water
current speed_limit [m/s] against the ship, and over the ground
slope [m/m] of the surface, positive uphill
wait [s] on a leg
follows_gauge charges [] 1 for a leg whose depth does, and for one that ends at a charging stop
depth_at_zero flood_mark gauge_reference gauge_allowance [m] what a gauge's reading means
crossing_speed [m/s] over the shallowest place
temperature [degC] of the water
density [kg/m3] of the water
viscosity [m2/s] kinematic
vapour_pressure [Pa] of the water

length_to_draught_limit prismatic_limit [] on L/T in the wave term, and on C_P in Holtrop's formulas
parent_diameter [m] assumed for Michalski's parent hull
viscous_factor wave_factor shallow_water_factor wake_factor [] calibration factors
anchor_wake anchor_deduction [] measured w and t
anchor_speed [m/s] at which they were measured
anchor_draught anchor_depth [m] at which they were measured
resistance_curve [] a table: the number of points, their speeds and their resistances
curve_draught [m] at which that curve holds

stopping_draught [m] at which the ship must stop
min_clearance max_stopping max_propeller_draught [m] limits
on_time_every_day [] present if the timetable holds on every day sailed
stopping_margin max_share_of_beam [] limits
min_payload [kg] limit
max_tip_speed min_trial_speed least_ground_speed [m/s] limits
max_depth_froude max_share_of_limit_speed max_diameter_to_draught [] limits
min_pitch_ratio max_pitch_ratio min_area_ratio max_area_ratio [] limits, where the series' range is kept
min_measured_advance max_measured_advance [] the range of J of a measured curve
whole_speed_limit [] 1, where that limit applies
keller_constant [] Keller's K
trial_depth trial_draught [m] of the speed trial
fuel_price [EUR/kg] price
price_factor price_is_borrowed [] on that price for the fuel in use, and 1 if that is another
electricity_price battery_price [EUR/Nm] prices
time_price [EUR/s] price
engine_price [EUR/W] price
capital_rate [] the share of a price that each year costs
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
needed_capacity battery_capacity [J] for that, and installed
engine_load engine_torque speed_share usable_share [] shares of the rated values
supplied_power [W] brake power and hotel load
fuel_per_work [kg/Nm] of the fuel in use, at the nominal point
part_load_factor nox_correction pm_correction nox_row [] on the nominal values, and the row of the second
fuel_rate nox_rate pm_rate [kg/s] with the hotel load
fuel_volume_rate [m3/s] of fuel
bollard_kt [] K_T at rest
bollard_pull astern_pull [N] of all propellers
abreast [] units side by side, for the stopping rule
deepest_load [m] the greater of the draughts stated for the two directions
stopping_volume [m3] displaced by the ship that must stop
stopping_distance stopping_with_margin rhine_stopping [m] as calculated, with the margin, and as allowed

ground_speed [m/s] over the ground
share_of_speed_limit [] of the leg's limit
sailing_time time [s] under way, and with waits
energy [J] of a leg
fuel co2 co2e nox pm cargo [kg] of a leg
fuel_volume [m3] of a leg
co2e_factor [] kg per kg of fuel
price_of_fuel [EUR/kg] of the fuel in use
whole_time_price [EUR/s] with the engines
cost [EUR] of a leg
transport [kg m] of a leg
excess [] how far all limits are broken
""")

# What the solvers and the sums over legs and years supply.
SOLVED = _glossary("""
outbound carries_cargo [] 1 for a leg on the way out, and for one with cargo
level [m] the gauge's reading on each day computed
sails makes_headway [] whether such a day counts for the limits, and for the cargo
least_draught full_draught [m] that the ship can sail at, and is loaded to where the water allows
full_payload [kg] at the latter
days_time longest_time [s] of the voyage on each day, and on the slowest
voyage_time [s] on the days for which the timetable holds
set_pitch [] P/D of a controllable propeller on each leg
unweighed_battery [kg] its mass, where no payload bears it
battery_aboard [kg] what the empty draught allows for the battery
trial_speed top_speed [m/s] that the engines give on trial, and at the design point
match_revolutions [1/s] at which the propellers absorb rated power there
match_area_ratio [] that cavitation asks for there
constant_speed_fuel constant_power_fuel [kg] of the same timetable, sailed simply
constant_speed_saving constant_power_saving [] of the plan over those
depth_median depth_p05 [m] of the fairway
navigable_share worst_navigable_share [] of days
mean_payload yearly_cargo worst_yearly_cargo [kg] on days sailed, and in a year
fuel_per_cargo worst_fuel_per_cargo [] kg per kg
cost_per_cargo worst_cost_per_cargo [EUR/kg] with idle days
yearly_fuel yearly_co2 yearly_co2e yearly_nox yearly_pm [kg] in a year
yearly_fuel_volume [m3] in a year
yearly_energy [J] in a year
yearly_cost [EUR] of fuel and time in a year
yearly_distance [m] sailed in a year
yearly_transport [kg m] in a year
worst_year [] the year of least cargo
""")

FIELDS = STATED | COMPUTED | SOLVED

# The inputs that describe a convoy's pusher or motor ship alone.
OF_THE_LEAD = frozenset(
    """length beam design_draught design_block design_displacement design_midship design_waterplane
    design_wetted_surface design_transom_area appendage_area bulb_area stated_bulb_height lcb entrance_angle
    lightship""".split()  # noqa: SIM905
)
# The one hull on which a convoy's resistance and squat are taken.
AS_ONE_HULL = {"length": "equivalent_length", "draught": "mean_draught"}
