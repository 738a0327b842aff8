import { apply, SideTable } from "../../../base/intrinsics.js";
import { afterCall, type Patch, patchAccessors } from "../../../base/patch.js";
import type { PatchDeclaration } from "../../declaration.js";
import { claimLoad, LOADERS } from "../loads/claims.js";
import { matches } from "../nodes.js";

/** `image.href` gives an object of its own, which does not say whose it is. */
const images = new SideTable<object>();

const patchSvgImages: Patch = (realm) => {
  patchAccessors(
    realm,
    { SVGImageElement: ["href"] },
    "get",
    afterCall((href: object, image: object) => images.set(href, image)),
  );
  patchAccessors(realm, { SVGAnimatedString: ["baseVal"] }, "set", (native, href, args) => {
    const image = images.get(href);
    const isFirst = !matches(image, LOADERS);
    apply(native, href, args);
    if (image) claimLoad(image, isFirst);
  });
};

export const svgImages: PatchDeclaration = {
  name: "loads",
  /** @covers The load of an SVG image that `href.baseVal` starts. */
  apply: patchSvgImages,
};
