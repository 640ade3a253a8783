"""What is read from MuJoCo's list of contacts: the forces on bare feet, and mishaps."""

import numpy as np

from tickwire.hardware.simulator._memory import address, contact_list, function_address
from tickwire.hardware.simulator._start import depth_below_the_world
from tickwire.runtime.errors import listing
from tickwire.runtime.signal_type import SignalType

from libc.math cimport fabs, fmax
from libc.stdint cimport uint8_t

from tickwire.hardware.simulator._physics cimport Part
from tickwire.runtime.engine.block cimport Step, fill
from tickwire.runtime.engine.geometry cimport cross
from tickwire.runtime.engine.linalg cimport add_scaled, dot, multiply

ctypedef void (*ContactForce)(void*, void*, int, double*) noexcept nogil

cdef struct Contacts:  # as `ContactList` has them
    size_t length, stride, distance, position, frame, geoms, constraint

cdef struct Contact:
    bint gives_force, overlaps
    const double* position
    const double* frame  # its rows are the normal, from the first geom to the second, and tangents
    const int* geoms

cdef enum:  # what is kept of a body's worst impact, and of its first touch of the robot itself
    SPEED, IMPACT_TIME, IMPACT_GEOM, HAS_TOUCHED, TOUCH_TIME, TOUCH_GEOM, BODY_RECORD

cdef enum:  # what is kept of a joint's greatest speed
    SHARE, SHARE_TIME, JOINT_RECORD

cdef enum:  # the outputs, as they stand after the last tick
    IMPACT, SPEED_SHARE, SELF_CONTACT, OUTPUTS

_SPEED_MARGIN = 1.01  # a joint that is commanded at its limit is not reported


cdef Contacts contacts_in(data):
    return contact_list(data)._asdict()


cdef inline bint find(Contact* contact, const Contacts* contacts, int index) noexcept nogil:
    """False for a contact with a flex, which has no geom."""
    cdef size_t offset = index * contacts.stride
    contact.position = <double*>(contacts.position + offset)
    contact.frame = <double*>(contacts.frame + offset)
    contact.geoms = <int*>(contacts.geoms + offset)
    contact.gives_force = (<int*>(contacts.constraint + offset))[0] >= 0
    contact.overlaps = (<double*>(contacts.distance + offset))[0] < 0
    return min(contact.geoms[0], contact.geoms[1]) >= 0


cdef class BareFeet(Step):
    """Adds up the contacts on each foot's shapes, about its site and along the site's axes."""

    cdef Contacts contacts
    cdef ContactForce contact_force
    cdef void* model
    cdef void* data
    cdef const uint8_t[:, ::1] owns  # by foot and geom
    cdef const size_t[::1] wrenches, origins, rotations

    def __init__(self, world, member):
        data, feet = world.data, list(member.instruments.bare_feet.values())
        self.contacts = contacts_in(data)
        self.contact_force = <ContactForce><size_t>function_address("mj_contactForce")
        self.model, self.data = <void*><size_t>world.model._address, <void*><size_t>data._address
        owns = np.zeros((len(feet), world.model.ngeom), np.uint8)
        for row, foot in zip(owns, feet):
            row[[geom.id for geom in foot.geoms]] = True
        self.owns, sites = owns, [foot.site.id for foot in feet]
        self.wrenches = np.array([address(foot.wrench) for foot in feet], np.uintp)
        self.origins = np.array([address(data.site_xpos[site]) for site in sites], np.uintp)
        self.rotations = np.array([address(data.site_xmat[site]) for site in sites], np.uintp)

    cdef void output(self) noexcept nogil:
        cdef Contact contact
        cdef Py_ssize_t foot
        cdef int i, sign
        for foot in range(self.wrenches.shape[0]):
            fill(<double*>self.wrenches[foot], 0, 6)
            for i in range((<int*>self.contacts.length)[0]):
                if find(&contact, &self.contacts, i):
                    sign = self.owns[foot, contact.geoms[1]] - self.owns[foot, contact.geoms[0]]
                    if sign:
                        self.add(foot, &contact, i, sign)

    cdef void add(self, Py_ssize_t foot, Contact* contact, int index, int sign) noexcept nogil:
        cdef double in_contact[6]
        cdef double in_world[6]
        cdef double in_foot[6]
        cdef double arm[3]
        cdef double moment[3]
        cdef int i
        self.contact_force(self.model, self.data, index, in_contact)
        multiply(in_world, in_contact, contact.frame, 2, 3, 3)
        for i in range(3):
            arm[i] = contact.position[i] - (<double*>self.origins[foot])[i]
        cross(moment, arm, in_world)
        add_scaled(in_world + 3, moment, 1, 3)
        multiply(in_foot, in_world, <double*>self.rotations[foot], 2, 3, 3)
        add_scaled(<double*>self.wrenches[foot], in_foot, sign, 6)


cdef class Mishaps(Part):
    """Watches each step for impacts, overspeed and self-contact."""

    cdef Contacts contacts
    cdef const int[::1] geom_bodies, body_roots, places  # a body's place among the robot's, or -1
    cdef const double[:, ::1] body_twists, centers
    cdef const double[::1] velocities, speed_limits
    cdef const int[::1] dofs
    cdef double* bodies
    cdef double* joints
    cdef double* latest
    cdef double* outputs[OUTPUTS]
    cdef object body_region, joint_region, world, member

    def __init__(self, s, world, member):
        model, data, figure = world.model, world.data, member.figure
        self.world, self.member, self.contacts = world, member, contacts_in(data)
        self.geom_bodies, self.body_roots = model.geom_bodyid, model.body_rootid
        self.body_twists, self.centers, self.velocities = data.cvel, data.subtree_com, data.qvel
        places = np.full(model.nbody, -1, np.intc)
        places[[body.id for body in figure.bodies]] = range(len(figure.bodies))
        self.places, self.speed_limits = places, figure.robot.per_joint["velocity"].astype(float)
        self.dofs = model.jnt_dofadr[[figure.joints[name].id for name in figure.robot.joints]]
        self.body_region = s.state(BODY_RECORD * len(figure.bodies))
        self.joint_region = s.state(JOINT_RECORD * len(figure.robot.joints))
        self.bind(&self.bodies, self.body_region)
        self.bind(&self.joints, self.joint_region)
        self.bind(&self.latest, s.state(OUTPUTS))
        self.bind(&self.outputs[IMPACT], s.output("impact", SignalType(unit="m/s")))
        self.bind(&self.outputs[SPEED_SHARE], s.output("speed_share"))
        self.bind(&self.outputs[SELF_CONTACT], s.output("self_contact"))
        s.helper(self)

    def warnings(self):
        figure, found = self.member.figure, []
        names = [body.name.removeprefix(figure.prefix) for body in figure.bodies]
        bodies = list(zip(names, self.body_region.value.reshape(-1, BODY_RECORD)))
        if impacts := [
            f"{name} hit {self.name_of(kept[IMPACT_GEOM])} at {kept[SPEED]:.2g} m/s "
            f"(t = {kept[IMPACT_TIME]:.3f} s)"
            for name, kept in sorted(bodies, key=lambda body: -body[1][SPEED])
            if kept[SPEED] > figure.settings["impact_above"]
        ]:
            found.append(f"impact: {listing(impacts, 3)}")
        joints = zip(figure.robot.joints, self.joint_region.value.reshape(-1, JOINT_RECORD))
        if overspeeds := [
            f"{name} reached {kept[SHARE]:.3g} times its speed limit (t = {kept[SHARE_TIME]:.3f} s)"
            for name, kept in sorted(joints, key=lambda joint: -joint[1][SHARE])
            if kept[SHARE] > _SPEED_MARGIN
        ]:
            found.append(f"overspeed: {listing(overspeeds, 3)}")
        if touches := [
            f"{name} touched {self.name_of(kept[TOUCH_GEOM])} (t = {kept[TOUCH_TIME]:.3f} s)"
            for name, kept in sorted(bodies, key=lambda body: body[1][TOUCH_TIME])
            if kept[HAS_TOUCHED]
        ]:
            hint = "; the links go through each other unless 'self_collisions' is true"
            hint *= figure.passes_through_itself
            found.append(f"self-contact: {listing(touches, 3)}{hint}")
        if depth := depth_below_the_world(figure, self.world.model, self.world.data):
            found.append(f"it has fallen {depth:.3g} m below the world; 'floor: true' adds a floor")
        return found

    def name_of(self, geom):
        model = self.world.model
        shape = model.geom(int(geom))
        if shape.bodyid[0]:
            return model.body(shape.bodyid[0]).name.removeprefix(self.member.figure.prefix)
        return shape.name.removeprefix(self.member.figure.prefix) or "the world"

    cdef void output(self) noexcept nogil:
        cdef int i
        for i in range(OUTPUTS):
            self.outputs[i][0] = self.latest[i]

    cdef void after_step(self, int substep, double time) noexcept nogil:
        cdef Contact contact
        cdef double share
        cdef int i
        if substep == 0:
            fill(self.latest, 0, OUTPUTS)
        for i in range(self.dofs.shape[0]):
            share = fabs(self.velocities[self.dofs[i]]) / self.speed_limits[i]
            self.latest[SPEED_SHARE] = fmax(self.latest[SPEED_SHARE], share)
            if share > self.joints[JOINT_RECORD * i + SHARE]:
                self.joints[JOINT_RECORD * i + SHARE] = share
                self.joints[JOINT_RECORD * i + SHARE_TIME] = time
        for i in range((<int*>self.contacts.length)[0]):
            if find(&contact, &self.contacts, i):
                self.watch(&contact, time)

    cdef void watch(self, const Contact* contact, double time) noexcept nogil:
        cdef int first = self.places[self.geom_bodies[contact.geoms[0]]]
        cdef int second = self.places[self.geom_bodies[contact.geoms[1]]]
        if first < 0 and second < 0:
            return
        cdef double* kept = self.bodies + BODY_RECORD * max(first, second)
        cdef int other = contact.geoms[first > second]
        cdef double speed = self.speed_along(contact, 0) - self.speed_along(contact, 1)
        if contact.gives_force:
            self.latest[IMPACT] = fmax(self.latest[IMPACT], speed)
            if speed > kept[SPEED]:
                kept[SPEED], kept[IMPACT_TIME], kept[IMPACT_GEOM] = speed, time, other
        if first >= 0 and second >= 0 and (contact.gives_force or contact.overlaps):
            self.latest[SELF_CONTACT] = 1
            if not kept[HAS_TOUCHED]:
                kept[HAS_TOUCHED], kept[TOUCH_TIME], kept[TOUCH_GEOM] = 1, time, other

    cdef double speed_along(self, const Contact* contact, int side) noexcept nogil:
        """Along the normal. MuJoCo's twist is angular first, about its tree's centre of mass."""
        cdef int body = self.geom_bodies[contact.geoms[side]], i
        cdef const double* twist = &self.body_twists[body, 0]
        cdef double arm[3]
        cdef double swing[3]
        for i in range(3):
            arm[i] = contact.position[i] - self.centers[self.body_roots[body], i]
        cross(swing, twist, arm)
        return dot(contact.frame, twist + 3, 3) + dot(contact.frame, swing, 3)
