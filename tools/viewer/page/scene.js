// The robot in 3D, with its contact forces, its centre of mass and its references.
import { OrbitControls } from "orbit";
import * as THREE from "three";
import { byId, html } from "tickwire/dom";
import { unpacked } from "tickwire/source";

const COLOURS = { body: 0x96acc8, force: 0xe8590c, com: 0xf2b200, reference: 0x1fb56b };

/** @param {Packed} text */
const floats = (text) => new Float32Array(unpacked(text));

export class Scene {
  /** @type {THREE.Mesh[]} */
  references = [];
  /** @type {THREE.Mesh[]} */
  forces = [];
  size = 0;

  /** @param {Shapes} shapes */
  constructor({ bodies, weight }) {
    const [frame, canvas] = [byId("scene"), html("canvas")];
    const context = canvas.getContext("webgl2", { antialias: true, preserveDrawingBuffer: true });
    if (!context) throw new Error("this browser has no WebGL, so it cannot show the robot");
    this.weight = weight;
    this.renderer = new THREE.WebGLRenderer({ canvas, context, alpha: true });
    this.renderer.setPixelRatio(devicePixelRatio);
    this.world = new THREE.Scene();
    this.camera = new THREE.PerspectiveCamera(30, 1, 0.01, 200);
    this.camera.up.set(0, 0, 1);
    const lamp = new THREE.DirectionalLight(0xffffff, 2);
    lamp.position.set(0.3, 0.6, 1);
    const floor = new THREE.GridHelper(10, 50, 0x888888, 0x888888).rotateX(Math.PI / 2);
    Object.assign(floor.material, { transparent: true, opacity: 0.3 });
    this.world.add(this.camera.add(lamp), floor, new THREE.AmbientLight(0xffffff, 1.1));
    const material = new THREE.MeshLambertMaterial({
      color: COLOURS.body,
      flatShading: true,
      side: THREE.DoubleSide,
    });
    this.bodies = bodies.map(({ vertices, faces }) => {
      const geometry = new THREE.BufferGeometry();
      geometry.setAttribute("position", new THREE.BufferAttribute(floats(vertices), 3));
      geometry.setIndex(new THREE.BufferAttribute(new Uint32Array(unpacked(faces)), 1));
      return Object.assign(new THREE.Mesh(geometry, material), { matrixAutoUpdate: false });
    });
    this.world.add(...this.bodies);
    this.com = this.marker(new THREE.SphereGeometry(0.014), COLOURS.com);
    this.controls = new OrbitControls(this.camera, canvas);
    this.controls.addEventListener("change", () => this.render());
    const words = ["force", "centre of mass", "reference"].map((word) => html("span", {}, word));
    frame.replaceChildren(canvas, html("div", { class: "colours" }, ...words));
    new ResizeObserver(() => {
      this.renderer.setSize(frame.clientWidth, frame.clientHeight);
      this.camera.aspect = frame.clientWidth / frame.clientHeight;
      this.camera.updateProjectionMatrix();
      this.render();
    }).observe(frame);
  }

  /** @type {(geometry: THREE.BufferGeometry, color: number) => THREE.Mesh} It shows through the robot. */
  marker(geometry, color) {
    const mesh = new THREE.Mesh(
      geometry,
      new THREE.MeshBasicMaterial({ color, depthTest: false, transparent: true }),
    );
    this.world.add(mesh);
    return mesh;
  }

  /** @param {Pose} pose */
  show(pose) {
    const [placements, forces, references] = [pose.bodies, pose.forces, pose.references].map(
      floats,
    );
    this.bodies.forEach((body, i) => {
      body.matrix.fromArray([...placements.subarray(12 * i, 12 * i + 12), 0, 0, 0, 1]).transpose();
      body.matrixWorldNeedsUpdate = true;
    });
    const moved = this.com.position
      .clone()
      .negate()
      .add(this.com.position.fromArray(floats(pose.com)));
    if (this.size) this.follow(moved);
    else this.frameRobot();
    this.com.scale.setScalar(this.size);
    for (let i = 0; 3 * i < references.length; i++) {
      this.references[i] ??= this.marker(new THREE.TorusGeometry(0.022, 0.003), COLOURS.reference);
      this.references[i].position.fromArray(references, 3 * i);
      this.references[i].scale.setScalar(this.size);
    }
    for (let i = 0; 6 * i < forces.length; i++) {
      this.forces[i] ??= this.marker(
        new THREE.ConeGeometry(0.012, 1).translate(0, 0.5, 0),
        COLOURS.force,
      );
      const force = new THREE.Vector3().fromArray(forces, 6 * i + 3);
      this.forces[i].position.fromArray(forces, 6 * i);
      this.forces[i].scale
        .set(1, (0.35 * force.length()) / this.weight + 1e-6, 1)
        .multiplyScalar(this.size);
      this.forces[i].quaternion.setFromUnitVectors(new THREE.Vector3(0, 1, 0), force.normalize());
    }
    this.render();
  }

  frameRobot() {
    const bounds = new THREE.Box3();
    this.world.updateMatrixWorld();
    for (const body of this.bodies) bounds.expandByObject(body);
    this.size = Math.max(...bounds.getSize(new THREE.Vector3()), 0.1);
    const middle = bounds.getCenter(this.controls.target);
    this.camera.position.set(1.9, 1, 0.5).multiplyScalar(this.size).add(middle);
    this.controls.update();
  }

  /** @param {THREE.Vector3} moved */
  follow(moved) {
    const away = this.com.position.clone().sub(this.controls.target).setZ(0);
    if (away.length() < this.size / 2) return;
    this.controls.target.add(moved.setZ(0));
    this.camera.position.add(moved);
  }

  render() {
    for (const ring of this.references) ring.quaternion.copy(this.camera.quaternion);
    this.renderer.render(this.world, this.camera);
  }
}
