/* global hardenIntrinsics */
hardenIntrinsics();
