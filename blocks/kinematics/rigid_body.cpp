#include "rigid_body.h"

#include <algorithm>
#include <cstring>
#include <vector>

#include <pinocchio/algorithm/compute-all-terms.hpp>
#include <pinocchio/algorithm/jacobian.hpp>
#include <pinocchio/algorithm/kinematics.hpp>
#include <pinocchio/multibody.hpp>

namespace tickwire {

namespace pin = pinocchio;
using Eigen::Vector3d;
using Vector6d = Eigen::Matrix<double, 6, 1>;
using Rotation = Eigen::Matrix<double, 3, 3, Eigen::RowMajor>;

namespace {

pin::SE3 to_se3(const double* placement) {
  return pin::SE3(Eigen::Matrix3d(Eigen::Map<const Rotation>(placement)), Vector3d(placement + 9));
}

void store(const pin::Motion& motion, double* out) { Vector6d::Map(out) = motion.toVector(); }

pin::Motion rotate(const Eigen::Matrix3d& rotation, const pin::Motion& motion) {
  return pin::Motion(rotation * motion.linear(), rotation * motion.angular());
}

}  // namespace

struct RigidBody::Impl {
  // Pinocchio's coordinates follow the tree; ours follow the user's joint list. This map
  // reorders them and folds each mimic joint into the joint that drives it.
  struct Column {
    int index;
    double multiplier, offset;
  };

  pin::Model model;
  pin::Data data;
  std::vector<Column> columns;
  std::vector<double> armature, seen;
  Eigen::VectorXd q, v, zero;
  int base, size, level = POSES;
  bool fresh = false;

  pin::JointIndex joint(int body) const { return body + (base ? 1 : 0); }

  template <class Matrix>
  void fold(const Matrix& matrix, double* out) const {
    std::fill_n(out, matrix.rows() * size, 0.0);
    for (int c = 0; c < model.nv; ++c)
      for (int r = 0; r < matrix.rows(); ++r)
        out[r * size + columns[c].index] += columns[c].multiplier * matrix(r, c);
  }
};

RigidBody::RigidBody(bool floating, int joints, const double* gravity, const double* armature)
    : impl(new Impl) {
  impl->base = floating ? 6 : 0;
  impl->size = impl->base + joints;
  impl->armature.assign(armature, armature + joints);
  impl->model.gravity.linear() = Vector3d(gravity);
  if (floating) impl->model.addJoint(0, pin::JointModelFreeFlyer(), pin::SE3::Identity(), "base");
  for (int i = 0; i < impl->base; ++i) impl->columns.push_back({i, 1.0, 0.0});
}

RigidBody::~RigidBody() { delete impl; }

void RigidBody::add_body(int parent, bool prismatic, const double* axis, const double* placement,
                         int joint, double multiplier, double offset) {
  pin::JointModel kind = pin::JointModelRevoluteUnaligned(Vector3d(axis));
  if (prismatic) kind = pin::JointModelPrismaticUnaligned(Vector3d(axis));
  impl->model.addJoint(impl->joint(parent), kind, to_se3(placement),
                       std::to_string(impl->model.njoints));
  impl->columns.push_back({impl->base + joint, multiplier, offset});
}

void RigidBody::set_inertia(int body, double mass, const double* center, const double* inertia) {
  impl->model.inertias[impl->joint(body)] =
      pin::Inertia(mass, Vector3d(center), pin::Symmetric3(inertia[0], inertia[3], inertia[4],
                                                           inertia[6], inertia[7], inertia[8]));
}

void RigidBody::finish() {
  impl->data = pin::Data(impl->model);
  impl->q.setZero(impl->model.nq);
  impl->v.setZero(impl->model.nv);
  impl->zero.setZero(impl->model.nv);
  impl->seen.assign(2 * impl->size + 1, 0.0);
}

void RigidBody::require(int level) { impl->level = std::max(impl->level, level); }

void RigidBody::update(const double* position, const double* velocity) noexcept {
  Impl& s = *impl;
  const int extra = s.base ? 1 : 0;  // a quaternion has four numbers for three freedoms
  const size_t position_bytes = (s.size + extra) * sizeof(double);
  const size_t velocity_bytes = s.size * sizeof(double);
  double* seen_velocity = s.seen.data() + s.size + extra;
  if (s.fresh && !std::memcmp(s.seen.data(), position, position_bytes) &&
      (!velocity || !std::memcmp(seen_velocity, velocity, velocity_bytes)))
    return;
  if (!velocity) velocity = s.zero.data();
  std::memcpy(s.seen.data(), position, position_bytes);
  std::memcpy(seen_velocity, velocity, velocity_bytes);
  s.fresh = true;

  if (s.base) {
    s.q.head<3>() = Vector3d(position);
    s.q.segment<4>(3) =
        Eigen::Vector4d(position[4], position[5], position[6], position[3]).normalized();
    s.v.head<6>() = Vector6d(velocity);
  }
  for (int c = s.base; c < s.model.nv; ++c) {
    const Impl::Column& column = s.columns[c];
    s.q[c + extra] = column.multiplier * position[column.index + extra] + column.offset;
    s.v[c] = column.multiplier * velocity[column.index];
  }
  if (s.level == DYNAMICS) return pin::computeAllTerms(s.model, s.data, s.q, s.v);
  if (s.level == POSES) return pin::forwardKinematics(s.model, s.data, s.q);
  pin::forwardKinematics(s.model, s.data, s.q, s.v, s.zero);
  if (s.level == JACOBIANS) pin::computeJointJacobians(s.model, s.data);
}

void RigidBody::pose(int body, const double* placement, double* position,
                     double* rotation) const noexcept {
  const pin::SE3 world = impl->data.oMi[impl->joint(body)] * to_se3(placement);
  Vector3d::Map(position) = world.translation();
  Rotation::Map(rotation) = world.rotation();
}

void RigidBody::twist(int body, const double* placement, bool local, double* out) const noexcept {
  const pin::JointIndex joint = impl->joint(body);
  const pin::SE3 frame = to_se3(placement);
  const pin::Motion v = frame.actInv(impl->data.v[joint]);
  store(local ? v : rotate(impl->data.oMi[joint].rotation() * frame.rotation(), v), out);
}

void RigidBody::bias(int body, const double* placement, bool local, double* out) const noexcept {
  const pin::JointIndex joint = impl->joint(body);
  const pin::SE3 frame = to_se3(placement);
  pin::Motion a = frame.actInv(impl->data.a[joint]);
  if (local) return store(a, out);
  const pin::Motion v = frame.actInv(impl->data.v[joint]);
  a.linear() += v.angular().cross(v.linear());
  store(rotate(impl->data.oMi[joint].rotation() * frame.rotation(), a), out);
}

void RigidBody::jacobian(int body, const double* placement, bool local,
                         double* out) const noexcept {
  const Impl& s = *impl;
  const pin::SE3 world = s.data.oMi[s.joint(body)] * to_se3(placement);
  std::fill_n(out, 6 * s.size, 0.0);
  for (pin::JointIndex joint = s.joint(body); joint > 0; joint = s.model.parents[joint]) {
    for (int c = s.model.idx_vs[joint]; c < s.model.idx_vs[joint] + s.model.nvs[joint]; ++c) {
      pin::Motion column(s.data.J.col(c));
      column.linear() += column.angular().cross(world.translation());
      if (local) column = rotate(world.rotation().transpose(), column);
      for (int r = 0; r < 6; ++r)
        out[r * s.size + s.columns[c].index] += s.columns[c].multiplier * column.toVector()[r];
    }
  }
}

void RigidBody::com(double* position, double* velocity) const noexcept {
  Vector3d::Map(position) = impl->data.com[0];
  Vector3d::Map(velocity) = impl->data.vcom[0];
}

void RigidBody::com_jacobian(double* out) const noexcept { impl->fold(impl->data.Jcom, out); }

void RigidBody::com_bias(double* out) const noexcept {
  Vector3d::Map(out) = impl->data.dAg.topRows<3>().lazyProduct(impl->v) / impl->data.mass[0];
}

void RigidBody::momentum(double* value, double* matrix, double* bias) const noexcept {
  Vector6d::Map(value) = impl->data.hg.toVector();
  impl->fold(impl->data.Ag, matrix);
  Vector6d::Map(bias) = impl->data.dAg.lazyProduct(impl->v);
}

void RigidBody::mass_matrix(double* out) const noexcept {
  const Impl& s = *impl;
  std::fill_n(out, s.size * s.size, 0.0);
  for (int c = 0; c < s.model.nv; ++c) {
    const Impl::Column& right = s.columns[c];
    for (int r = 0; r <= c; ++r) {  // Pinocchio fills the upper triangle only
      const Impl::Column& left = s.columns[r];
      const double entry = left.multiplier * right.multiplier * s.data.M(r, c);
      out[left.index * s.size + right.index] += entry;
      if (r != c) out[right.index * s.size + left.index] += entry;
    }
  }
  for (int i = s.base; i < s.size; ++i) out[i * s.size + i] += s.armature[i - s.base];
}

void RigidBody::bias_forces(double* out) const noexcept {
  impl->fold(impl->data.nle.transpose(), out);
}

void RigidBody::gravity_forces(double* out) const noexcept {
  impl->fold(impl->data.g.transpose(), out);
}

}  // namespace tickwire
