//! What the settings file says, and its mistakes.

use std::path::Path;

use texelmill::{Format, Shape, TextureFile};

use super::*;

#[test]
fn every_flag_of_encode_is_a_key_with_the_same_effect() {
    let cases = [
        "format='bc3' quality='balanced' mips=true filter='kaiser' wrap='repeat' zstd=true",
        "container='dds' legacy-dds=true format='bc1' alpha-cutoff=0.5 fit='blocks' max-size=40",
        "container='astc' resize='20x30' flip-y=true swizzle='bgra' pad=true exr-layer='x'",
        "normal-map=true invert-green=true keep-mips=true zstd=3",
        "color-space='linear' source-color-space='srgb' premultiply=true",
        "mips=true alpha-coverage=100 no-alpha-weighting=true quality='best' anneal=2 max-size=8",
        "format='bc1' transparent-black=true rdo=30",
        "format='imtc' alpha-threshold=30",
    ];
    let folder = project(&[], "");
    translucent_sample().save(folder.path("art/a.png")).unwrap();
    for keys in cases {
        folder.set_rules(&format!("[[rule]]\nmatch='a.*'\n{}", keys.replace(' ', "\n")));
        folder.build("").succeeds();
        let (name, built) = folder.outputs().pop_first().unwrap();
        let flags =
            format!("--{}", keys.replace("=true", "").replace('\'', "").replace(' ', " --"));
        let quality = if keys.contains("quality") { "" } else { "-q realtime" };
        folder
            .texelmill(&format!("encode art/a.png -o {name} --device cpu {quality} {flags}"))
            .succeeds();
        assert!(folder.files("out").len() == 1 && built == folder.read(name), "{keys}");
    }
    let elsewhere = "cube array pack output skip-existing json quiet device adapter help";
    let help = folder.texelmill("encode --help").succeeds().stdout;
    let flags = help.lines().filter(|line| line.trim_start().starts_with('-'));
    for flag in
        flags.filter_map(|line| line.split_whitespace().find_map(|word| word.strip_prefix("--")))
    {
        let is_tried = cases.iter().any(|keys| keys.contains(&format!("{flag}=")));
        assert!(is_tried || elsewhere.split(' ').any(|other| other == flag), "{flag}");
    }
}

#[test]
fn later_rules_override_earlier_ones_for_each_target() {
    let folder = project(
        &["a.png", "a_normal.png", "ui/b.png", "ui/draft.png"],
        "mips = true
        [target.desktop]
        [target.phones]
        output = 'mobile'
        format = 'astc6x6'
        max-size = 12
        [[rule]]
        match = '**/*_normal.*'
        normal-map = true
        [[rule]]
        match = ['ui/*', 'none']
        mips = false
        max-size = false
        [[rule]]
        match = '*_normal.*'
        target = 'phones'
        format = 'eacrg'
        [[rule]]
        match = '**/draft*'
        skip = true",
    );
    assert_eq!(folder.changes("--target phones").len(), 3);
    assert!(!folder.path("out").exists());
    assert_eq!(folder.changes("").len(), 3);
    for (name, expected) in [
        ("out/desktop/a", (Format::Bc7, 16, 5)),
        ("out/desktop/a_normal", (Format::Bc5, 16, 5)),
        ("out/desktop/ui/b", (Format::Bc7, 16, 1)),
        ("mobile/a", (Format::Astc6x6, 12, 4)),
        ("mobile/a_normal", (Format::EacRg, 12, 4)),
        ("mobile/ui/b", (Format::Astc6x6, 16, 1)),
    ] {
        let file = TextureFile::open(folder.path(format!("{name}.ktx2"))).unwrap();
        assert_eq!((file.format().unwrap(), file.size().0, file.level_count()), expected, "{name}");
    }
    folder.build("--target phone").fails(2, &["did you mean 'phones'"]);
}

#[test]
fn rules_pack_and_stack_files() {
    let faces = ["px", "nx", "py", "ny", "pz", "nz"].map(|face| format!("skies/day/{face}.png"));
    let others = ["w_ao.png", "w_rough.png", "layers/1.png", "layers/2.png"];
    let folder = project(
        &Vec::from_iter(faces.iter().map(String::as_str).chain(others)),
        "[[rule]]\nmatch = 'skies/**'\ncube = true
        [[rule]]\nmatch = 'layers/*'\narray = true
        [[rule]]\nmatch = '*_{ao,rough}.png'\npack = { r = '*_ao.png', g = '*_rough.png:b' }\noutput = '*_orm'",
    );
    gradient(32, 16, 1).save(folder.path("art/skies/day/hazy.hdr")).unwrap();
    folder.build("").succeeds();
    assert_eq!(
        folder.files("out"),
        ["layers.ktx2", "skies/day/hazy.ktx2", "skies/day.ktx2", "w_orm.ktx2"]
    );
    for (name, arguments) in [
        ("layers", "art/layers --array"),
        ("skies/day", &*format!("art/{} --cube", faces.join(" art/"))),
        ("skies/day/hazy", "art/skies/day/hazy.hdr --cube"),
        ("w_orm", "--pack r=art/w_ao.png --pack g=art/w_rough.png:b"),
    ] {
        folder.encode(&format!("{arguments} -o x.ktx2")).succeeds();
        assert!(folder.read("x.ktx2") == folder.read(format!("out/{name}.ktx2")), "{name}");
    }
    gradient(16, 16, 99).save(folder.path("art/w_rough.png")).unwrap();
    assert_eq!(folder.changes(""), ["written out/w_orm.ktx2"]);
    std::fs::remove_file(folder.path("art/w_ao.png")).unwrap();
    let run = folder.build("");
    assert!(run.code == Some(1) && run.stderr.contains("w_ao.png"), "{run:?}");
}

#[test]
fn the_files_of_one_texture_agree_on_their_settings() {
    let folder = project(&["w.png", "w_mask.png"], "pack = { g = '*.png', r = '*_mask.png' }");
    assert_eq!(folder.changes(""), ["written out/w_packed.ktx2"]);
    for rule in ["array = true", "pack = ['g=*.png', 'r=*_mask.png']"] {
        folder.set_rules(&format!("{rule}\n[[rule]]\nmatch = '*_mask.*'\nmips = true"));
        folder.build("").fails(2, &[":9: ", "make one texture, but get different settings"]);
    }
}

#[test]
fn a_source_is_decoded_once_for_all_targets_also_if_they_take_turns() {
    let folder = project(
        &[],
        "max-size = 8\n[target.x]\nformat = 'bc6h'\n[target.y]\n[target.z]\nmips = true\n[[rule]]\nmatch = 'sky*'\ncube = true",
    );
    gradient(32, 16, 1).save(folder.path("art/sky.png")).unwrap();
    gradient(2100, 2048, 1).save(folder.path("art/large.bmp")).unwrap();
    let (build, encoder) =
        (texelmill::Build::open(folder.path("texelmill.toml")).unwrap(), texelmill::Encoder::cpu());
    let summary = build.run(|| Ok(&encoder), |_| std::ops::ControlFlow::Continue(())).unwrap();
    assert_eq!((summary.written, summary.texels, summary.fraction), (6, 2100 * 2048 + 6 * 64, 1.0));
}

#[test]
fn a_mistake_is_reported_with_its_line_and_nothing_is_done() {
    let folder = project(&["a.png"], "");
    for (rules, line, cause) in [
        ("mipps = true", 6, "unknown key 'mipps'; did you mean 'mips'?"),
        ("\n\nnormal_map = true", 8, "did you mean 'normal-map'?"),
        ("[[rule]]\nmacth = '*'", 7, "did you mean 'match'?"),
        ("[[rules]]", 6, "did you mean 'rule'?"),
        ("[[rule]]\nmips = true", 6, "a rule needs a match"),
        ("[[rule]]\nmatch = 'a[' ", 7, "match: "),
        (
            "[[rule]]\nmatch = 'none'\nformat = 'bc8'",
            8,
            "format: unknown format 'bc8'; use one of bc1",
        ),
        ("mips = 'yes'", 6, "mips: takes true or false"),
        ("max-size = -4", 6, "max-size: takes a whole number"),
        ("resize = '0x4'", 6, "outside the limits"),
        ("zstd = 40", 6, "takes levels 1 to 22"),
        ("min-psnr = nan", 6, "decibels"),
        ("pack = { r = '../x.png' }", 6, "no folder"),
        ("[[rule]]\nmatch = 'ui/'", 7, "matches nothing"),
        ("pack = { r = '*_ao.png' }", 6, "has none of the names in its pack"),
        ("rdo = 101", 6, "rdo: takes 0 to 100"),
        ("rdo = 9\nformat = 'etc2'", 6, "RDO: applies to"),
        ("mips = ", 6, ""),
        (
            "alpha-cutoff = 9\nmips = true",
            6,
            "alpha cutoff: applies to bc1 only, not to bc7 (for art",
        ),
        ("format = 'astc4x4'\ncontainer = 'dds'", 7, "astc4x4 goes in .ktx2"),
        ("target = 'phones'", 6, "there is no [target.phones]"),
        ("[target.a]\n[target.b]\noutput = 'out/a'", 7, "another target"),
        ("[target.a]\noutput = '.'", 6, "holds the input folder"),
    ] {
        folder.set_rules(rules);
        folder.build("").fails(2, &[&format!("texelmill.toml:{line}: "), cause]);
        assert_eq!(folder.files("").len(), 2, "{rules}");
    }
    folder.write("texelmill.toml", "output = 'out'\nmips = true");
    folder.build("").fails(2, &[":2: mips: belongs in a [[rule]]"]);
    folder.write("texelmill.toml", "output = 'out'");
    folder.build("").fails(2, &["input = \"FOLDER\" is missing"]);
    Folder::new().build("").fails(2, &["--init"]);
}

#[test]
fn the_starting_file_works_also_with_its_comments_taken_in() {
    let folder = Folder::with_images(&["art/a.png", "art/a_normal.png"]);
    folder.texelmill("build --init").succeeds();
    assert_eq!(folder.changes("").len(), 2);
    let text = String::from_utf8(folder.read("texelmill.toml")).unwrap();
    let is_setting = |line: &&str| line.starts_with('[') || line.split(' ').nth(1) == Some("=");
    let lines = text.lines().map(|line| line.strip_prefix("# ").filter(is_setting).unwrap_or(line));
    folder.write("texelmill.toml", Vec::from_iter(lines).join("\n"));
    assert_contains(folder.build("--dry-run").succeeds().stderr, "would build 4 files");
    folder.texelmill("build --init new/game").succeeds();
    assert_eq!(folder.files("new"), ["game/texelmill.toml"]);
    folder.texelmill("build --init").fails(1, &["it exists"]);
}

#[test]
fn the_sample_project_builds() {
    let (folder, sample) =
        (Folder::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/project"));
    folder.write("texelmill.toml", std::fs::read(sample.join("texelmill.toml")).unwrap());
    for file in walkdir::WalkDir::new(sample.join("art"))
        .into_iter()
        .flatten()
        .filter(|it| it.path().is_file())
    {
        folder
            .write(file.path().strip_prefix(&sample).unwrap(), std::fs::read(file.path()).unwrap());
    }
    let run = folder.build("--report report.html").succeeds();
    assert!(
        run.stderr.matches("warning").count() == 1 && folder.files("out").len() == 12,
        "{run:?}"
    );
    let sky = TextureFile::open(folder.path("out/desktop/skies/dusk.ktx2")).unwrap();
    assert_eq!((sky.format(), sky.shape()), (Some(Format::Bc6h), Shape::Cube));
    assert_eq!(folder.changes(""), NOTHING);
}
