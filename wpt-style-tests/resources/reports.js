document.currentScript.dispatchEvent(new Event("evaluated"));
